#lang racket/base
;; Recursions of many shapes, which are unrolled or have their exits inlined.
(require racket/control)

(define zero (vector-length (current-command-line-arguments)))

(define (trib n)
  (cond [(= n 0) 0] [(= n 1) 0] [(= n 2) 1]
        [else (+ (trib (- n 1)) (trib (- n 2)) (trib (- n 3)))]))
(trib (+ zero 12))

(define (change amount coins)
  (cond [(= amount 0) 1]
        [(or (< amount 0) (null? coins)) 0]
        [else (+ (change amount (cdr coins)) (change (- amount (car coins)) coins))]))
(change (+ zero 100) '(50 25 10 5 1))

(define (halve low high)
  (let ([width (- high low)])
    (if (< width 2)
        (begin (display low) (list low))
        (let ([middle (+ low (quotient width 2))])
          (cons (halve middle high) (halve low middle))))))
(halve zero 5)

(define (best depth v)
  (if (= depth 0) v (max (worst (- depth 1) (+ v 1)) (worst (- depth 1) (* v -2)))))
(define (worst depth v)
  (if (= depth 0) (- v) (min (best (- depth 1) (+ v 3)) (best (- depth 1) (- v 1.5)))))
(list (best 5 zero) (worst 4 zero))

(define (weigh tree)
  (if (pair? tree) (for/fold ([sum 1]) ([child (in-list tree)]) (+ sum (weigh child))) 1))
(weigh '(a (b c (d)) () e))

(define (product items) (if (null? items) 1 (* (car items) (product (cdr items)))))
(product (build-list (+ zero 25) add1))

;; An exit captures, and is resumed twice.
(define (flips tree)
  (cond [(pair? tree) (cons (flips (car tree)) (flips (cdr tree)))]
        [(eq? tree '?) (shift k (append (k 0) (k 1)))]
        [else tree]))
(reset (list (flips '((? a) . ?))))
