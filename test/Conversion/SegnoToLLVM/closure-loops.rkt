#lang racket/base
;; A closure that calls itself is a loop. Each turn needs the captures, though
;; the turn before was done with them ahead of a collection or a join.
(define (make-collector items)
  (define (loop n found)
    (if (= n 0)
        (cons loop found)
        (loop (- n 1) (cons (make-vector 2 (car items)) found))))
  loop)

(define (make-joiner items)
  (define (loop n found)
    (cond
      [(= n 0) (cons loop found)]
      [else
       (define next (if (odd? n) (car items) (cdr items)))
       (display next)
       (display n)
       (loop (- n 1) (cons next found))]))
  loop)

(define makers (vector make-collector make-joiner))
(for ([make makers])
  (displayln (cdr ((make (list (string #\a) (string #\b))) 4 '()))))
