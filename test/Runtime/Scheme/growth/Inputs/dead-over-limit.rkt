#lang racket/base
;; A full collection starts over a limit of 128M, with so many large objects that
;; its list of them must grow. Most of the heap is dead by then.
(define (numbers n) (for/fold ([all '()]) ([i (in-range n)]) (cons i all)))
(define (sum all) (for/sum ([x (in-list all)]) x))
(define (megabytes n) (make-vector (* n 131072) 0))

(define ballast (for/list ([i 40]) (megabytes 1)))
(sum (numbers 2000000))
(vector-length (megabytes 60))
(sum (numbers 100000))
(length ballast)
