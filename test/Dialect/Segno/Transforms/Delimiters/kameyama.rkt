#lang racket/base
;; The examples of Kameyama's paper, with the results that it gives.
;; RUN: %check-program %s --match-full-lines
(require racket/control segno/control)

;; Section 2.1.
;; CHECK: 20
(+ 1 (reset (* 2 (shift k (+ 3 (k (k 4)))))))

;; Section 2.2.
(define (fail) (shift c "no"))
(define (flip) (shift c (c #t) (c #f) (fail)))
(define (choice n) (cond [(< n 1) (fail)] [(flip) (choice (- n 1))] [else n]))
(define (show n) (display n) (display ";"))
;; CHECK-NEXT: 1;2;3;10;
(begin (void (reset (show (choice 3)))) (show 10) (newline))
;; CHECK-NEXT: 1;10;2;10;3;10;
(begin (void (reset (show (choice 3)) (show 10))) (newline))

;; Section 2.3.
(define (emit n) (shift/n 2 c (cons n (c '()))))
;; CHECK-NEXT: '(1 2 3)
(reset/n 2 (reset/n 1 (emit (choice 3))) '())

;; Section 5.1: a let does not cross a reset.
;; CHECK-NEXT: 11
(reset (+ (let ([x (shift c (c (c 1)))]) (reset x)) 5))
;; CHECK-NEXT: 6
(reset (+ (reset (let ([x (shift c (c (c 1)))]) x)) 5))

;; Section 3.3: the k of C aborts, and under a reset it is the k of shift.
;; CHECK-NEXT: 11
(reset/n 2 (+ 1 (reset (C/n 2 k (* 2 (k 10))))))
;; CHECK-NEXT: 22
(reset/n 2 (+ 1 (reset (C/n 2 k (* 2 (reset/n 2 (k 10)))))))
;; CHECK-NEXT: 105
(reset/n 3 (+ 100 (reset/n 2 (+ 10 (reset (A/n 2 5))))))
