#lang racket/base
; map, filter, append and apply over lists of a thousand.
(define (count-to n) (let loop ([i n] [xs '()]) (if (= i 0) xs (loop (- i 1) (cons i xs)))))
(define (reduce f start xs) (if (null? xs) start (reduce f (f (car xs) start) (cdr xs))))
(define (after f g) (lambda (x) (f (g x))))

(define (score n)
  (let* ([xs (count-to 1000)]
         [ys (map (after (lambda (x) (* x x)) (lambda (x) (+ x n))) xs)])
    (+ (reduce + 0 (filter even? (append ys (reverse xs))))
       (apply max (map - ys xs))
       (length (assv 900 (map (lambda (x) (list x n)) xs))))))

(displayln (do ([i 0 (+ i 1)] [sum 0 (+ sum (score i))]) ((= i 10000) sum)))
