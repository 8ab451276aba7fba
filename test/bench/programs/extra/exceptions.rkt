#lang racket/base
; A handler a turn. Every other turn raises, from a few calls down.

(define (descend depth i)
  (cond
    [(> depth 0) (+ 1 (descend (- depth 1) i))]
    [(even? i) i]
    [else (raise (if (= (bitwise-and i 2) 0) i 'far))]))

(define (attempt i)
  (with-handlers ([symbol? (lambda (e) 1)])
    (+ 1 (with-handlers ([number? (lambda (e) (bitwise-and e 15))])
           (descend 4 i)))))

(define (run n)
  (do ([i 0 (+ i 1)] [sum 0 (+ sum (attempt i))]) ((= i n) sum)))

(displayln (run 1000000))
