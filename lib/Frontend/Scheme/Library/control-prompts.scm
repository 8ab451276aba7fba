;; What Racket's prompts add to the middle-end's: a handler for aborts, and
;; continuations that are captured without leaving. These are steps on the list
;; of frames, which docs/frames.md describes.
;;
;; The default prompt tag is #f. Look for such a prompt only in a `%segment`: the
;; axioms move any other code out of its reset.

;; The numbers that lib/Runtime/Core/Frames/ABI.h gives the steps' operands.
(define-syntax-rule (%any-level) 1)
(define-syntax-rule (%the-root) 0)
(define-syntax-rule (%zero-mode) 0)
(define-syntax-rule (%remover-mode) -2)
(define-syntax-rule (%no-delimiter-mode) -3)
(define-syntax-rule (%barrier-mode) -5)
(define-syntax-rule (%one-value) 0)
(define-syntax-rule (%by-shift) 0)
(define-syntax-rule (%by-shift0) 1)
(define-syntax-rule (%by-control) 2)
(define-syntax-rule (%by-control0) 3)
(define-syntax-rule (%by-call/cc) 4)
(define-syntax-rule (%by-abort) 5)
(define-syntax-rule (%by-escape) 6)
(define-syntax-rule (%by-call/comp) 8)
(define-syntax-rule (%null) 0)
(define-syntax-rule (%null? word) (eq? word 0))

;; Takes the current segment away, and runs `body` directly on the frames.
(define-syntax-rule (%segment name body ...)
  (%shift #:as segment name body ...))

;; Runs `body` with `segment` as its continuation. This adds nothing to the
;; segment if it stands last in a `%segment` form.
(define-syntax-rule (%continue segment body)
  (segment (%pack body)))

;; A step stops at each winder that it meets.
(define-syntax-rule (%run-winders!)
  (let ([winder (%step is_pending)])
    (unless (%null? winder) (%await-winders winder))))

(define (%await-winders winder)
  (winder)
  (%step! proceed)
  (%run-winders!))

;; A plain reset may have no frame, but every module-level form has a delimiter.
(define-syntax-rule (%has-prompt? key)
  (or (not key) (not (%null? (%step has_prompt (%any-level) key)))))

(define-syntax-rule (%with-barrier body)
  (%segment outside
    (%step! push_prompt outside (%step make_tag) (%barrier-mode) (%one-value))
    body))

;;; Continuations

(define-syntax-rule (%go-on step body)
  (let ([segment step])
    (%run-winders!)
    (%continue segment body)))

(define-syntax-rule (%resuming-composable k body)
  (%segment outside
    (%go-on (%step resume outside k (%no-delimiter-mode) (%one-value)) body)))

(define-syntax-rule (%resuming-abortive k body)
  (%segment dropped (%go-on (%step jump k) body)))

(define (%resume-composable k value) (%resuming-composable k value))
(define (%resume-abortive k value) (%resuming-abortive k value))

;; Given this twice, which no program can name, a continuation gives its kind,
;; what the frames know it by, and the key of its prompt.
(define-syntax-rule (%continuation-request) '#(continuation-parts))

(define-syntax-rule (%continuation (kind k key) value body)
  (%as-continuation
   (case-lambda
     [(value) body]
     [results
      (if (and (pair? results) (eq? (car results) (%continuation-request)))
          (vector kind k key)
          (let ([value (%pack (%list->values results))]) body))])))

(define-syntax-rule (%with-parts (kind k key) continuation body)
  (let* ([parts (continuation (%continuation-request) (%continuation-request))]
         [kind (%slot parts 0)] [k (%slot parts 1)] [key (%slot parts 2)])
    body))

(define-syntax-rule (%composable k key)
  (%continuation ('composable k key) value (%resume-composable k value)))

(define-syntax-rule (%call-with-abortive receiver key)
  (%segment here
    (let ([k (%step peek here (%any-level) key (%by-call/cc))])
      (%continue here
                 (receiver (%continuation ('abortive k key) value
                                          (%resume-abortive k value)))))))

;;; Aborts

;; Runs `body` outside the prompt on top, unless that is a `reset`'s.
(define-syntax-rule (%instead-of-prompt body)
  (%segment dropped
    (let ([outside (%step remove (%one-value))]) (%continue outside body))))

;; A prompt with a handler keeps it beside this remover, which a `shift0` calls.
;; The handler then gets the body as a thunk.
(define (%remove-by-handler)
  (let ([handler (%step remover 1)])
    (%segment body
      (%instead-of-prompt
       (handler (lambda ()
                  (%segment caller
                    (%step! push_prompt caller #f (%zero-mode) (%one-value))
                    (%continue body (void)))))))))

(define-syntax-rule (%with-abort-handler key handler body)
  (%segment outside
    (%step! push_prompt outside key (%remover-mode) (%one-value) %remove-by-handler handler)
    body))

;; Leaves for a prompt. Outside it runs `handled`, with the prompt's `handler`, or
;; else `unhandled`.
(define-syntax-rule (%abort-to key handler handled unhandled)
  (%segment dropped
    (%step cut (%null) (%any-level) key (%by-abort))
    (%run-winders!)
    (let ([handler (%step remover 1)])
      (if (%null? handler) unhandled (%instead-of-prompt handled)))))

(define (%refuse-abort arguments)
  (%fault 'exn:fail:contract:arity
          (%append-each
           (format (string-append "call-with-continuation-prompt: result arity mismatch;\n"
                                  " expected number of values not received\n"
                                  "  expected: 1\n  received: ~a\n"
                                  "  in: application of default prompt handler~a")
                   (length arguments) (if (null? arguments) "" "\n  arguments...:"))
           arguments "\n   ~e")))
