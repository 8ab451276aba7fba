#lang racket/base
; A type check may be left out only after another that has passed.
(require racket/control)

(define (attempt f x)
  (displayln (with-handlers ([exn:fail:contract? (lambda (e) 'fault)]) (f x))))

(define (on-the-wrong-arm x) (if (pair? x) 'pair (car x)))
(define (under-not x) (if (not (vector? x)) (vector-ref x 0) 'vector))
(define (of-another-type x) (if (vector? x) (string-ref x 0) (unbox x)))
(define (in-one-arm x) (when (box? x) (unbox x)) (unbox x))
(define (defined-first x)
  (let ([early (lambda () (cdr x))]) (if (null? x) (early) (cons (car x) (early)))))
(define (immutable x) (vector-ref x 0) (vector-set! x 0 1) x)
(define (past-the-end x) (vector-ref x 0) (reset (shift k (k 0) (k 1)) (vector-ref x 1)))

(for-each (lambda (f) (for-each (lambda (x) (attempt f x)) (list '() '(1) '#(2) (box 3))))
          (list on-the-wrong-arm under-not of-another-type in-one-arm defined-first
                immutable past-the-end))
