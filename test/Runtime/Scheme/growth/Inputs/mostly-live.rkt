#lang racket/base
;; Keeps 17 MB of pairs, and replaces a part of them at a time.
(define (make-row n) (for/fold ([row '()]) ([index (in-range 1100)]) (cons n row)))
(define rows (build-vector 1000 make-row))
(for ([n (in-range 3000)]) (vector-set! rows (modulo (* n 7) 1000) (make-row n)))
(for*/sum ([row (in-vector rows)] [n (in-list row)]) n)
