#lang racket/base
;; Time should be linear in the depth.
;; RUN: TINY_NURSERY=64K %check-program %s
(require racket/generator)
(define depth (make-parameter 0))
(define (walk i)
  (when (< i 30000)
    (yield i)
    (parameterize ([depth i]) (walk (+ i 1)))
    (void)))
(for/sum ([x (in-generator (walk 0))]) x)
