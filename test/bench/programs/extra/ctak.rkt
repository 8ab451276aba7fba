#lang racket/base
; Gabriel's tak, in which every return is a continuation.

(define (ctak x y z)
  (call/cc (lambda (k) (ctak-aux k x y z))))

(define (ctak-aux k x y z)
  (if (not (< y x))
      (k z)
      (call/cc
       (lambda (k)
         (ctak-aux k
                   (call/cc (lambda (k) (ctak-aux k (- x 1) y z)))
                   (call/cc (lambda (k) (ctak-aux k (- y 1) z x)))
                   (call/cc (lambda (k) (ctak-aux k (- z 1) x y))))))))

(define (run rounds)
  (do ([i 0 (+ i 1)] [sum 0 (+ sum (ctak (+ 18 (remainder i 2)) 12 6))])
      ((= i rounds) sum)))

(displayln (run 200))
