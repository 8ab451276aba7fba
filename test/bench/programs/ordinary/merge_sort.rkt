#lang racket/base
; Long lists that survive several collections, and recursion as deep.
(define (merge-by less? xs ys)
  (cond [(null? xs) ys]
        [(null? ys) xs]
        [(less? (car ys) (car xs)) (cons (car ys) (merge-by less? xs (cdr ys)))]
        [else (cons (car xs) (merge-by less? (cdr xs) ys))]))

(define (merge-pairs less? runs)
  (if (or (null? runs) (null? (cdr runs)))
      runs
      (cons (merge-by less? (car runs) (cadr runs)) (merge-pairs less? (cddr runs)))))

(define (merge-sort less? xs)
  (let loop ([runs (map list xs)])
    (if (null? (cdr runs)) (car runs) (loop (merge-pairs less? runs)))))

(define (noise n seed)
  (if (= n 0) '() (cons seed (noise (- n 1) (modulo (+ (* seed 1103515245) 12345) 134217728)))))

(displayln
 (do ([i 0 (+ i 1)]
      [sum 0 (+ sum (list-ref (merge-sort (if (even? i) < >) (noise 200000 i)) 1000))])
     ((= i 8) sum)))
