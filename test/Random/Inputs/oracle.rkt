#lang racket/base
;; Reads lists of forms, and answers each with one line: what the forms print,
;; as a JSON string, or null if they fail, loop or leave their delimiter.
(require (only-in racket/base [with-continuation-mark with-plain-mark])
         (only-in racket/list check-duplicates) racket/control json)

(define-namespace-anchor here)

(define (note n) (check-marks) (display n) (display " ") n)
(struct holder (item [count #:mutable]))
(define (note-all items) (check-marks) (display items) (length items))

;; Racket 8.7 can show one mark several times: see docs/operators.md. So each mark
;; has a serial number beside it, and a case that sees one twice is given up.
(define whole-case (make-continuation-prompt-tag))
(define serial-keys (hasheq 'a (gensym) 'b (gensym)))

(define-syntax-rule (with-continuation-mark key value body)
  (with-plain-mark key value (with-plain-mark (hash-ref serial-keys key) (gensym) body)))

(define (check-marks)
  (for ([key (in-hash-values serial-keys)])
    (when (check-duplicates (continuation-mark-set->list #f key whole-case) eq?)
      (give-up))))

;; Under this, an uncaught exception does as it would in a module, but quietly.
(define-syntax-rule (recovering body)
  (let ([answer (parameterize ([uncaught-exception-handler recover])
                  (call-with-continuation-prompt (lambda () body)))])
    (cond [(integer? answer) answer] [(void? answer) -1] [else (raise answer)])))

(define (recover exception)
  (tick 0)
  (abort-current-continuation (default-continuation-prompt-tag) void))

;; segno/control, with a prompt tag for each level above the first.
(define level-tags (for/vector ([level 4]) (make-continuation-prompt-tag)))

(define (delimit level thunk)
  (if (= level 1)
      (reset (thunk))
      (reset-at (vector-ref level-tags level) (delimit (- level 1) thunk))))

(define (capture level receiver)
  (if (= level 1)
      (shift k (receiver k))
      (shift-at (vector-ref level-tags level) k
                (delimit (- level 1) (lambda () (receiver k))))))

(define-syntax-rule (reset/n level body) (delimit level (lambda () body)))
(define-syntax-rule (shift/n level k body) (capture level (lambda (k) body)))
(define-syntax-rule (A/n level body) (shift/n level k body))
(define-syntax-rule (C/n level k body)
  (shift/n level j (let ([k (lambda (v) (A/n level (j v)))]) body)))

(define-syntax-rule ($ return body)
  (let ([f return]) (reset0 (let ([v body]) (shift0 k (f v))))))
(define-syntax-rule (freeze body) (lambda (k) ($ k body)))
(define (thaw frozen) (shift0 k (frozen k)))

;; Killing the thread runs no handler and no winder of the case.
(define (give-up . reason) (kill-thread (current-thread)))

(define steps 0)
(define (tick value)
  (set! steps (+ steps 1))
  (when (> steps 500) (give-up))
  value)

;; Counts processor time, so that a busy machine gives the same answers.
(define (wait-briefly worker)
  (define deadline (+ (current-process-milliseconds) 500))
  (let wait ()
    (unless (or (sync/timeout 0.05 worker) (> (current-process-milliseconds) deadline))
      (wait))))

(define (run forms)
  (define output (open-output-string))
  (define finished? #f)
  (define (evaluate)
    ;; Under the prompt, the parameters of `eval` would be a mark that Racket copies.
    (call-with-continuation-prompt
     (eval `(lambda () ,@forms) (namespace-anchor->namespace here))
     (default-continuation-prompt-tag)
     give-up)
    (set! finished? #t))
  (set! steps 0)
  ;; Some loops pass no tick.
  (define custodian (make-custodian))
  (custodian-limit-memory custodian (* 64 1024 1024))
  (parameterize ([current-custodian custodian]
                 [current-output-port output]
                 [current-error-port (open-output-string)]
                 [uncaught-exception-handler give-up])
    (wait-briefly (thread (lambda () (call/prompt evaluate whole-case)))))
  (custodian-shutdown-all custodian)
  (if finished? (get-output-string output) (json-null)))

(for ([forms (in-port read)])
  (write-json (run forms))
  (newline)
  (flush-output))
