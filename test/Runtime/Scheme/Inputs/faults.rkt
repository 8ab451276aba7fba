#lang racket
(require racket/control)
(struct point (x y))
(define (pair-up a b) (cons a b))
(define (early) late)
(define (hidden value) (car (shuffle (list value))))
(display "before\n")
(define choice (read))
(case choice
  [(type) (+ 1 (car (hidden 5)))]
  [(arithmetic) (* 2 (hidden "two"))]
  [(count) ((hidden pair-up) 1)]
  [(callee) ((hidden 5) 1)]
  [(index) (vector-ref (vector 1 2) (hidden 2))]
  [(text) (string-ref "abc" (hidden -1))]
  [(zero) (quotient 1 (hidden 0))]
  [(early) (early)]
  [(field) (point-x (hidden '(1 2)))]
  [(library) (list (map add1 (hidden '(1 . 2))))]
  [(callback) (list (map add1 (hidden '(1 b))))]
  [(key) (hash-ref (hash 'a 1) (hidden 'b))]
  [(resumed) (reset (+ 1 (shift k (k (hidden 'x)))))]
  [(raised) (error 'mine "no ~a" "luck")]
  [(cycle) (let ([ring (vector 0)]) (vector-set! ring 0 ring) (car ring))]
  [(long) (car (make-vector 1000000 0))]
  [(complex) (sqrt (hidden -4))])
(define late (hidden 1))
