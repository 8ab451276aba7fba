;; The metacontinuation as a list of frames, for the operators that reach past
;; the nearest delimiter. docs/operators.md has the design.
;;
;; A running computation is a segment, which is what a plain shift captures,
;; above the frames in the `%frames` register. A frame is one delimiter and the
;; segment outside it. When a segment returns, `%run-frames` pops a frame and
;; resumes its segment. Frames are immutable. Each also holds the
;; parameterization inside it, so that finding that takes no search.
;;
;;   tag            data
;;   a prompt's     its mode: a level, 0 for reset0, -1 for a module-level
;;                  form, or the procedure that handles an abort
;;   %joint         none: it only holds a segment, and no two are adjacent
;;   %wind          a winder
;;   %parameters    none: it has a parameterization of its own
;;   %catch         a procedure that takes a signal, outside the frame
;;   %handler       a procedure that takes a signal, where it was raised
;;   %skip          how many of those handlers are running, for a raise to pass by
;;   %root          none: the last frame
;;
;; The default prompt tag is #f. Look for such a prompt only in a `%segment`: the
;; axioms move any other code out of its reset.
;;
;; --segno-lower-delimiters imports a copy of what it needs from here, so nothing
;; here may depend on a structure type.

(define-syntax-rule (%frame tag data outside next parameters)
  (%record tag data outside next parameters))
(define-syntax-rule (%frame-tag frame) (%slot frame 0))
(define-syntax-rule (%frame-data frame) (%slot frame 1))
(define-syntax-rule (%frame-outside frame) (%slot frame 2))
(define-syntax-rule (%frame-next frame) (%slot frame 3))
(define-syntax-rule (%frame-parameters frame) (%slot frame 4))

(define-syntax-rule (%push-frame! tag data outside)
  (let ([top (%frames)])
    (%set-frames! (%frame tag data outside top (%frame-parameters top)))))

(define-syntax-rule (%pop-frame!) (%set-frames! (%frame-next (%frames))))

;; Takes the current segment away, and runs `body` directly on the frames.
(define-syntax-rule (%segment name body ...)
  (%shift #:as segment name body ...))

;; Runs `body` with `segment` as its continuation. This adds nothing to the
;; segment if it stands last in a `%segment` form.
(define-syntax-rule (%continue segment body)
  ((%resumption segment) (%pack body)))

(define-syntax-rule (%with-frame tag data body ...)
  (let ([contents data])
    (%segment outside (%push-frame! tag contents outside) (let () body ...))))

;; Runs `body` in place of the top frame and all that is inside it.
(define-syntax-rule (%instead-of-frame body)
  (%segment dropped
    (let ([outside (%frame-outside (%frames))])
      (%pop-frame!)
      (%continue outside body))))

;;; Running

;; Runs `thunk` on frames of its own. A raise drops the native stack, and with
;; it the current segment, but leaves the frames for `%deliver`.
(define (%run-frames thunk)
  (let ([outer (%frames)] [answer (box #f)])
    (%set-frames! (%frame '%root #f #f '() '()))
    (let run ([start thunk])
      (let ([signal (%guard (lambda () (set-box! answer (%drain-frames start)) #f))])
        (when signal (run (lambda () (%deliver signal))))))
    (%set-frames! outer)
    (%unpack (unbox answer))))

(define (%drain-frames start)
  (let loop ([value (%pack (%reset (start)))])
    (let ([top (%frames)])
      (if (eq? (%frame-tag top) '%root)
          value
          (let ([outside (%resumption (%frame-outside top))])
            (%set-frames! (%frame-next top))
            (loop (%pack (%reset (outside value)))))))))

;;; Pushing

(define (%push-prompt! outside tag mode)
  (if (if (eq? mode 0) #f (%identity? outside))
      (%push-tail-prompt! outside tag mode)
      (%push-frame! tag mode outside)))

;; A reset hides a reset0, or a reset of its level or lower, that is directly
;; outside it. Keeping just one of them lets loops run in constant space.
(define (%push-tail-prompt! outside tag level)
  (let* ([top (%frames)] [mode (%frame-data top)])
    (cond
      [(not (and (eq? (%frame-tag top) tag) (fixnum? mode) (fixnum? level)))
       (%push-frame! tag level outside)]
      [(or (< mode 0) (< level 0)) (%push-frame! tag level outside)]
      [(< mode level)
       (%pop-frame!)
       (%push-prompt! (%frame-outside top) tag level)])))

(define (%push-joint! outside)
  (let ([top (%frames)])
    (cond
      [(%identity? outside) (void)]
      [(eq? (%frame-tag top) '%joint)
       (%pop-frame!)
       (%push-frame! '%joint #f (%compose-segments outside (%frame-outside top)))]
      [else (%push-frame! '%joint #f outside)])))

;; One segment that does `inner` and then `outer`. Resuming it moves `outer` to
;; the next joint, which rotates the tree that repeated composition builds.
(define (%compose-segments inner outer)
  (%segment return
    (let ([value (%pack (%segment composed (return composed)))])
      (%segment nothing (%push-joint! outer) (%continue inner value)))))

;;; Finding and leaving

(define-syntax-rule (%stops? frame tag level)
  (and (eq? (%frame-tag frame) tag)
       (or (eq? level 1)
           (let ([mode (%frame-data frame)]) (and (fixnum? mode) (>= mode level))))))

(define (%find-prompt tag level [start (%frames)])
  (let loop ([frame start])
    (cond
      [(null? frame) #f]
      [(%stops? frame tag level) frame]
      [else (loop (%frame-next frame))])))

(define (%no-prompt who)
  (%fault 'exn:fail:contract:continuation
          (string-append who ": no corresponding prompt in the continuation")))

;; Copies the frames inside a prompt, outermost first.
(define (%copy-frames start tag level who)
  (let loop ([frame start] [copy '()])
    (cond
      [(null? frame) (%no-prompt who)]
      [(%stops? frame tag level) copy]
      [else (loop (%frame-next frame)
                  (%frame (%frame-tag frame) (%frame-data frame)
                          (%frame-outside frame) copy (%frame-parameters frame)))])))

;; Pops the frames inside a prompt. A winder may change the frames, by capturing
;; this loop and resuming it elsewhere.
(define (%leave-frames! tag level)
  (let ([top (%frames)])
    (cond
      [(%stops? top tag level) (void)]
      [(eq? (%frame-tag top) '%root) (%no-prompt "abort-current-continuation")]
      [else (%leave-frame! top) (%leave-frames! tag level)])))

(define-syntax-rule (%leave-frame! top)
  (begin
    (%set-frames! (%frame-next top))
    (when (eq? (%frame-tag top) '%wind) (%wind-out! (%frame-data top)))))

;; Pushes what `%copy-frames` made.
(define (%enter-frames! copy)
  (unless (null? copy)
    (when (eq? (%frame-tag copy) '%wind) (%wind-in! (%frame-data copy)))
    (%push-copy! copy)
    (%enter-frames! (%frame-next copy))))

(define-syntax-rule (%push-copy! copy)
  (let ([tag (%frame-tag copy)] [outside (%frame-outside copy)])
    (cond
      [(eq? tag '%joint) (%push-joint! outside)]
      [(eq? tag '%parameters)
       (%set-frames! (%frame tag #f outside (%frames) (%frame-parameters copy)))]
      [else (%push-frame! tag (%frame-data copy) outside)])))

;; Hands `arguments` to the prompt on top, as `abort-current-continuation` does.
(define (%handle-abort arguments)
  (let ([mode (%frame-data (%frames))])
    (cond
      [(not (fixnum? mode)) (%instead-of-frame (%apply mode arguments))]
      [(not (and (pair? arguments) (null? (cdr arguments))))
       (%fault 'exn:fail:contract:arity
               "abort-current-continuation: the default prompt handler takes one value")]
      [(eq? mode 0) (%instead-of-frame ((car arguments)))]
      [(> mode 0) (%segment dropped ((car arguments)))]
      [else
       (%fault 'exn:fail:contract:continuation
               "abort, shift0 or control0 has no delimiter left but that of a module-level form")])))

(define (%abort-to tag arguments)
  (%segment dropped
    (unless (%find-prompt tag 1) (%no-prompt "abort-current-continuation"))
    (%leave-frames! tag 1)
    (%handle-abort arguments)))

;;; Raising
;;
;; A signal holds a kind, a payload and a site. In a fault, the kind is a symbol
;; and the payload is the message. Otherwise the payload is the raised value,
;; and the kind is a procedure that describes it.

(define (%deliver signal)
  (%call-handler
   signal
   (lambda ()
     (unless (%find-prompt '%catch 1) (%end-with-signal signal))
     (%leave-frames! '%catch 1)
     (let ([catcher (%frame-data (%frames))]) (%instead-of-frame (catcher signal))))))

;; Calls the nearest `%handler` that is not running, unless a `%catch` is nearer.
(define (%call-handler signal otherwise)
  (let search ([frame (%frames)] [skip 0] [passed 0])
    (let ([tag (if (null? frame) '%catch (%frame-tag frame))])
      (cond
        [(eq? tag '%catch) (otherwise)]
        [(eq? tag '%skip) (search (%frame-next frame) (+ skip (%frame-data frame)) passed)]
        [(not (eq? tag '%handler)) (search (%frame-next frame) skip passed)]
        [(> skip 0) (search (%frame-next frame) (- skip 1) (+ passed 1))]
        [else (%with-frame '%skip (+ passed 1) ((%frame-data frame) signal))]))))

;; As in Racket, the winders still run.
(define (%end-with-signal signal)
  (let* ([kind (%slot signal 0)]
         [message (if (symbol? kind) (%slot signal 1) (kind (%slot signal 1)))])
    (%leave-frames! '%root 1)
    (%die (%slot signal 2) message)))
