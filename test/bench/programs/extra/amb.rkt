#lang racket/base
; Backtracking with call/cc and a failure continuation.

(define fail #f)

(define (between low high)
  (let ([previous fail])
    (call/cc (lambda (choose)
               (do ([i low (+ i 1)]) ((> i high))
                 (call/cc (lambda (next)
                            (set! fail (lambda () (next #f)))
                            (choose i))))
               (set! fail previous)
               (previous)))))

(define (count-triples n)
  (define count 0)
  (call/cc (lambda (done)
             (set! fail (lambda () (done count)))
             (let* ([a (between 1 n)] [b (between a n)] [c (between b n)])
               (when (= (+ (* a a) (* b b)) (* c c))
                 (set! count (+ count 1)))
               (fail)))))

(displayln (count-triples 500))
