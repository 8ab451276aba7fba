#lang racket/base
; Searches that return early: from a callback, and from deep in a tree.

(define (find-first wanted? items)
  (call/cc (lambda (return)
             (for-each (lambda (x) (when (wanted? x) (return x))) items)
             0)))

(define (walk visit tree)
  (if (pair? tree)
      (begin (walk visit (car tree)) (walk visit (cdr tree)))
      (visit tree)))

(define (leaf-above limit tree)
  (let/ec return
    (walk (lambda (leaf) (when (> leaf limit) (return leaf))) tree)
    0))

(define (run n)
  (let ([items '(3 1 4 1 5 9 2 6)] [tree '(((1 . 2) . 3) (4 . 5) . 6)])
    (do ([i 0 (+ i 1)]
         [sum 0 (+ sum
                   (find-first (lambda (x) (> x (bitwise-and i 7))) items)
                   (leaf-above (bitwise-and i 3) tree))])
        ((= i n) sum))))

(displayln (run 10000000))
