#lang racket/base
;; A jump between two sibling winders should not cost the depth outside them.
;; RUN: TINY_NURSERY=64K %check-program %s
(define (hop)
  (let ([k #f] [count 0])
    (dynamic-wind void (lambda () (let/cc c (set! k c))) void)
    (set! count (+ count 1))
    (when (< count 2) (dynamic-wind void (lambda () (k 0)) void))))
(let deeper ([i 0])
  (if (< i 15000) (dynamic-wind void (lambda () (hop) (deeper (+ i 1))) void) i))
