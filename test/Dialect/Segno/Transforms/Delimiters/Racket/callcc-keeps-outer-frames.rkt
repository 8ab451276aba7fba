#lang racket/base
;; A continuation holds nothing outside its prompt.
;; RUN: SEGNO_MAX_MEMORY=32M TINY_NURSERY=64K %check-program %s
(require racket/control)
(define p (make-parameter 0))
(define (step previous)
  (let ([k (reset (parameterize ([p 1]) (call/cc values)))])
    (if (eq? k previous) #f k)))
(procedure? (for/fold ([k #f]) ([i (in-range 2000000)]) (step k)))
