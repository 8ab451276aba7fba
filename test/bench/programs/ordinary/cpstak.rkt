#lang racket/base
; Takeuchi's function in continuation-passing style: closures and unknown calls.
(define (tak x y z k)
  (if (not (< y x))
      (k z)
      (tak (- x 1) y z
           (lambda (a)
             (tak (- y 1) z x
                  (lambda (b) (tak (- z 1) x y (lambda (c) (tak a b c k)))))))))

(displayln (tak 30 20 10 (lambda (answer) answer)))
