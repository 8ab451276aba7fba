#lang racket/base
; Closures with assigned variables, streams and hand-written CPS.
(define (make-account balance)
  (lambda (message amount)
    (case message
      [(deposit) (set! balance (+ balance amount)) balance]
      [(withdraw) (when (<= amount balance) (set! balance (- balance amount))) balance]
      [else balance])))

(define (trade turns)
  (let ([accounts (list->vector (map make-account '(10 20 30 40 50 60 70)))])
    (do ([i 0 (+ i 1)]) ((= i turns) ((vector-ref accounts 3) 'balance 0))
      ((vector-ref accounts (remainder i 7)) (if (odd? i) 'deposit 'withdraw) (remainder i 13)))))

(define (from n) (cons n (lambda () (from (+ n 1)))))
(define (without p s)
  (if (= 0 (remainder (car s) p))
      (without p ((cdr s)))
      (cons (car s) (lambda () (without p ((cdr s)))))))
(define (prime n s) (if (= n 0) (car s) (prime (- n 1) (without (car s) ((cdr s))))))

(define (tak x y z k)
  (if (< y x)
      (tak (- x 1) y z
           (lambda (a) (tak (- y 1) z x (lambda (b) (tak (- z 1) x y (lambda (c) (tak a b c k)))))))
      (k z)))

(displayln (list (trade 20000000) (prime 3000 (from 2)) (tak 29 16 8 (lambda (x) x))))
