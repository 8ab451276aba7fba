#lang racket/base
; At -O2, code that cannot capture allocates no continuation, though the program
; shifts elsewhere, also through `map` and through a function that both use.
; fib(27) makes 635,621 calls. The two long maps make 200,000 pairs, which with
; their input take 600,000 words.
; RUN: segno build %s -o %t
; RUN: env SEGNO_STATS=1 %t 2>&1 | FileCheck %s
(require racket/control)

(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(define (my-map f items)
  (if (null? items) '() (cons (f (car items)) (my-map f (cdr items)))))
(define (both x) (shift k (append (k x) (k (- x)))))

; CHECK: ((1 2) (1 -2) (-1 2) (-1 -2))
; CHECK-NEXT: ((3) (-3))
(displayln (reset (list (map both '(1 2)))))
(displayln (reset (list (my-map both '(3)))))

; CHECK-NEXT: 196418
; CHECK-NEXT: 200000
(displayln (reset (fib 27)))
(define items (let loop ([i 0] [all '()]) (if (= i 100000) all (loop (+ i 1) (cons i all)))))
(displayln (+ (length (map add1 items)) (length (my-map (lambda (x) (* x 2)) items))))
; CHECK: segno: 60{{[01][0-9][0-9][0-9]}} words allocated
