;; The steps that --segno-lower-delimiters makes the operators from. It copies
;; them into place, so each holds only the case where the nearest frame is the
;; right one, and calls out for the others.

(define (%pack-list results)
  (if (and (pair? results) (null? (cdr results)))
      (car results)
      (%pack (%list->values results))))

;;; Composable continuations

;; Pops the frames inside a prompt, and returns a copy of them.
(define (%cut-frames! tag level who)
  (if (%stops? (%frames) tag level) '() (%cut-several-frames! tag level who)))

(define (%cut-several-frames! tag level who)
  (let ([copy (%copy-frames (%frames) tag level who)])
    (%leave-frames! tag level)
    copy))

;; Removes the prompt on top, if it lets itself be removed, and returns the
;; segment in which the operator's body is to run.
(define (%remove-prompt!)
  (let ([top (%frames)])
    (if (eq? (%frame-data top) 0)
        (begin (%set-frames! (%frame-next top)) (%frame-outside top))
        (%ask-to-remove-prompt!))))

;; The prompt's handler gets the body as a thunk.
(define (%ask-to-remove-prompt!)
  (%segment body
    (%handle-abort (list (lambda () (%segment caller (%continue body caller)))))))

(define-syntax-rule (%reinstate segment copy value)
  (begin
    (unless (null? copy) (%enter-frames! copy))
    (%continue segment value)))

(define (%resume-delimited segment copy tag mode value)
  (%segment outside
    (%push-prompt! outside tag mode)
    (%reinstate segment copy value)))

(define (%resume-composable segment copy value)
  (%segment outside
    (%push-joint! outside)
    (%reinstate segment copy value)))

;;; Abortive continuations

;; Returns the frames, or none if a prompt is on top. They need no copy yet: most
;; jumps find them still in place.
(define (%peek-frames tag who)
  (let ([top (%frames)])
    (cond
      [(%stops? top tag 1) '()]
      [(%find-prompt tag 1) top]
      [else (%no-prompt who)])))

(define (%resume-abortive segment frames tag value)
  (%segment dropped
    (unless (if (null? frames) (%stops? (%frames) tag 1) (eq? frames (%frames)))
      (%jump-to-frames! frames tag))
    (%continue segment value)))

;; Puts what `%peek-frames` gave in place of the frames inside a prompt. A jump
;; straight outwards or inwards needs no copy.
(define (%jump-to-frames! frames tag)
  (define (within? inner outer)
    (or (eq? inner outer)
        (and (not (null? inner))
             (not (%stops? inner tag 1))
             (within? (%frame-next inner) outer))))
  (let* ([top (%frames)]
         [target (if (null? frames) (%find-prompt tag 1) frames)])
    (cond
      [(within? top target)
       (let leave ([top top])
         (cond
           [(not (eq? top (%frames))) (%replace-frames! frames tag)]
           [(not (eq? top target)) (%leave-frame! top) (leave (%frame-next top))]))]
      [(within? frames top)
       (let enter ([frame frames])
         (unless (eq? frame top)
           (enter (%frame-next frame))
           (when (eq? (%frame-tag frame) '%wind) (%wind-in! (%frame-data frame)))
           (if (eq? (%frames) (%frame-next frame))
               (%set-frames! frame)
               (%push-copy! frame))))]
      [else (%replace-frames! frames tag)])))

;; The winders that both sides start with do not run. They are counted, since
;; composing a continuation can put one winder in the frames twice.
(define (%replace-frames! frames tag)
  (define who "continuation application")
  (let* ([copy (if (null? frames) '() (%copy-frames frames tag 1 who))]
         [current (%copy-frames (%frames) tag 1 who)]
         [shared (%count-shared-winders current copy)])
    (let leave ([winders (- (%count-shared-winders current current) shared)])
      (let ([top (%frames)])
        (when (eq? (%frame-tag top) '%root) (%no-prompt who))
        (unless (or (%stops? top tag 1) (eq? winders 0))
          (%leave-frame! top)
          (leave (%one-less-if-winder winders top)))))
    (%set-frames! (or (%find-prompt tag 1) (%no-prompt who)))
    (let enter ([copy copy] [winders shared])
      (cond
        [(eq? winders 0) (%enter-frames! copy)]
        [else (%push-copy! copy)
              (enter (%frame-next copy) (%one-less-if-winder winders copy))]))
    ;; Under the same prompt the originals will do, and the next jump knows them.
    (when (eq? (%find-prompt tag 1) (%find-prompt tag 1 frames))
      (%set-frames! frames))))

(define-syntax-rule (%one-less-if-winder count frame)
  (if (eq? (%frame-tag frame) '%wind) (- count 1) count))

(define (%count-shared-winders these those)
  (define (next-wind copy)
    (if (or (null? copy) (eq? (%frame-tag copy) '%wind))
        copy
        (next-wind (%frame-next copy))))
  (let loop ([these (next-wind these)] [those (next-wind those)] [count 0])
    (if (and (not (null? these)) (not (null? those))
             (eq? (%frame-data these) (%frame-data those)))
        (loop (next-wind (%frame-next these)) (next-wind (%frame-next those)) (+ count 1))
        count)))

(define (%abort-with value)
  (let ([top (%frames)])
    (if (and (not (%frame-tag top)) (eq? (%frame-data top) 1))
        (%segment dropped (%unpack value))
        (%abort-to #f (list (lambda () (%unpack value)))))))

;;; Escapes

;; Pushes a prompt with a tag of its own, and returns the tag.
(define (%push-escape! outside)
  (let ([tag (box #f)])
    (%push-frame! tag 0 outside)
    tag))

(define (%resume-escape tag value)
  (unless (%stops? (%frames) tag 1) (%leave-to-escape! tag))
  (%instead-of-frame value))

(define (%leave-to-escape! tag)
  (unless (%find-prompt tag 1)
    (%fault 'exn:fail:contract:continuation
            "continuation application: attempt to jump into an escape continuation"))
  (%leave-frames! tag 1))
