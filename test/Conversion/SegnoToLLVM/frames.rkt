#lang racket
(require racket/control)
; Frames, closures and calls that do not fit in the registers.
(define (fresh i) (shift k (k (list i))))
(define hidden (vector fresh))
(define (wide pick)
  (let* ([v0 (pick 0)] [v1 (pick 1)] [v2 (pick 2)] [v3 (pick 3)]
         [v4 (pick 4)] [v5 (pick 5)] [v6 (pick 6)] [v7 (pick 7)]
         [v8 (pick 8)] [v9 (pick 9)] [v10 (pick 10)] [v11 (pick 11)])
    (define (all) (append v0 v1 v2 v3 v4 v5 v6 v7 v8 v9 v10 v11))
    (define (ping n) (if (= n 0) (all) (pong (- n 1))))
    (define (pong n) (cons (pick n) (ping n)))
    (let loop ([i 0] [seen '()])
      (if (= i 2)
          (list seen ping ((vector-ref (vector pong) 0) 1))
          (loop (+ i 1) (cons (if (odd? i) (pick (ping i)) (all)) seen))))))
(reset (wide (vector-ref hidden 0)))

; A rest list of each length, through a call and through apply.
(define table (vector (lambda xs xs) (lambda (a b c d e f . xs) (list a f xs))))
(for ([n 9]) (writeln (apply (vector-ref table 0) (range n))))
(for ([n '(6 7 9)]) (writeln (apply (vector-ref table 1) 'first (range (- n 1)))))
((vector-ref table 1) 1 2 3 4 5 6 7)

; A variable that no closure holds needs no cell, but a captured frame does.
(define (count-resumptions)
  (let ([n 0]) (shift k (k 0) (k 0) (k 0)) (set! n (+ n 1)) n))
(reset (count-resumptions))

; An object that is too large to allocate in line.
(define-syntax-rule (times-10 (maker before ...) item ...)
  (maker before ... item ... item ... item ... item ... item ...
         item ... item ... item ... item ... item ...))
(define (huge x) (times-10 (times-10 (times-10 (vector))) x))
(let ([v (huge (list 1 2))]) (list (vector-length v) (vector-ref v 999)))
