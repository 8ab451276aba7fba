#lang racket/base
; More live values than the emitter keeps in hand.
; RUN: %check-program %s
; No join takes them one by one.
; RUN: segno build %s --emit=llvm | awk '{ run = / = phi / ? run + 1 : 0 } run > 64' | count 0
(require racket/control)

; A list of the expression, doubled once for each mark.
(define-syntax spread
  (syntax-rules ()
    [(_ () e ...) (list e ...)]
    [(_ (mark more ...) e ...) (spread (more ...) e ... e ...)]))

(define (sums x) (spread (1 2 3 4 5 6 7) (begin (set! x (+ x 1)) x)))

(define (choose x)
  (define (next) (set! x (+ x 1)) (if (= x 40) (shift k (list (k 'a) (k 'b))) (box x)))
  (spread (1 2 3 4 5 6) (next)))

(map sums '(0 0.5))
(reset (choose 0))
