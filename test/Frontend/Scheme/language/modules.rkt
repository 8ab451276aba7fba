#lang racket/base
(require "../Inputs/stack.rkt"
         (prefix-in s: (only-in "../Inputs/stack.rkt" [size depth]))
         (rename-in racket/list [first head]))
(module helper racket/base
  (provide (all-defined-out))
  (define (twice x) (* 2 x))
  'helper-runs-first)
(require 'helper)
(module+ test (displayln "tests do not run"))
(module+ main (displayln (list 'main hidden)))

(define hidden 'own)
(push! (entry 1))
(push-all! (entry 2) (entry 3))
(list (s:depth) (twice (entry-value (top))) (head '(a b)))
(module+ main 'end)

; A library may be required in vain, and a test that never runs may hold anything.
(require racket/class)
(module+ test (regexp-match #rx"a" #"a"))

(module numbers racket/base
  (provide (prefix-out number: (combine-out one two)))
  (define one 1)
  (define two 2))
(require (combine-in 'numbers racket/block))
(block (define three (+ number:one number:two)) three)
