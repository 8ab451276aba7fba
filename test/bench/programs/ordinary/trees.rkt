#lang racket/base
; A persistent search tree that keeps growing, and short-lived full trees.
(define (node left key right) (vector left key right))
(define (insert tree key)
  (if (null? tree)
      (node '() key '())
      (let ([left (vector-ref tree 0)] [here (vector-ref tree 1)] [right (vector-ref tree 2)])
        (cond [(< key here) (node (insert left key) here right)]
              [(> key here) (node left here (insert right key))]
              [else tree]))))
(define (height tree)
  (if (null? tree) 0 (+ 1 (max (height (vector-ref tree 0)) (height (vector-ref tree 2))))))
(define (full depth) (if (= depth 0) '() (node (full (- depth 1)) depth (full (- depth 1)))))

(define grown
  (do ([i 0 (+ i 1)]
       [key 1 (modulo (* key 48271) 2147483647)]
       [tree '() (insert tree key)])
      ((= i 400000) tree)))

(displayln (do ([i 0 (+ i 1)] [sum (height grown) (+ sum (height (full 16)))]) ((= i 200) sum)))
