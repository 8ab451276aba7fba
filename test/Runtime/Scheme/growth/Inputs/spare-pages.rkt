#lang racket/base
;; Under a limit of 32M, the table of identities grows in a full collection that
;; starts with spare pages, which would take the heap over the limit.
(define (numbers n) (for/fold ([all '()]) ([i (in-range n)]) (cons i all)))
(define (sum all) (for/sum ([x (in-list all)]) x))
(define (megabytes n) (make-vector (* n 131072) 0))

(define ballast (megabytes 11))
(sum (numbers 600000))
(collect-garbage)
(define kept (numbers 1000))
(define code (eq-hash-code kept))
(vector-length (megabytes 14))
(sum (numbers 100000))
(list (sum kept) (= code (eq-hash-code kept)) (vector-length ballast))
