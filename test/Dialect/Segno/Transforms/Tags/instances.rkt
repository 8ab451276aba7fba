#lang racket/base
; Tags that are made many times, changed or looked for. Racket made the output.
(require racket/control)

(define (attempt thunk) (with-handlers ([exn:fail? (lambda (e) 'refused)]) (thunk)))

; Handed down, in a function that runs many times.
(define (ask tag n) (shift-at tag k (+ (k n) (k (- n)))))
(define (sum-of-squares n)
  (define tag (make-continuation-prompt-tag))
  (reset-at tag (let ([x (ask tag n)]) (if (= n 0) 0 (+ (* x x) (sum-of-squares (- n 1)))))))
(sum-of-squares 3)

; The operator has the tag of an outer call.
(define (nest n outer)
  (define tag (make-continuation-prompt-tag))
  (reset-at tag (list n (if (= n 0) (outer) (nest (- n 1) (lambda () (shift-at tag k 'out)))))))
(nest 2 #f)

; One call makes two tags, since its continuation is resumed twice.
(define earlier #f)
(define (again)
  (define tag (make-continuation-prompt-tag))
  (define use (or earlier (lambda () (shift-at tag k 'found))))
  (set! earlier use)
  (reset-at tag (use)))
(reset (shift k (list (k 1) (attempt (lambda () (k 2))))) (again))

; The variable changes under the reset.
(define changing (make-continuation-prompt-tag))
(attempt (lambda ()
           (reset-at changing
             (set! changing (make-continuation-prompt-tag))
             (shift-at changing k 'found))))

(define seen (make-continuation-prompt-tag 'seen))
(reset-at seen (list (shift-at seen k (k 1)) (continuation-prompt-available? seen)))
(list seen (default-continuation-prompt-tag) (continuation-prompt-tag? seen))
(attempt (lambda () (reset-at 'no-tag 1)))

; A handler runs where the fault is, and so under the reset.
(define exit-tag (make-continuation-prompt-tag))
(call-with-exception-handler
 (lambda (e) (shift-at exit-tag k 'handled))
 (lambda () (list (reset-at exit-tag (shift-at exit-tag k (k 1)) (car exit-tag)))))
