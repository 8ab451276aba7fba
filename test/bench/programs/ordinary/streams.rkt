#lang racket/base
; A lazy sieve: assigned variables, and old objects that point to young ones.
(define (memoize make)
  (let ([done? #f] [value #f])
    (lambda ()
      (unless done? (set! value (make)) (set! done? #t))
      value)))

(define (tail stream) ((cdr stream)))
(define (from n) (cons n (memoize (lambda () (from (+ n 1))))))

(define (keep wanted? stream)
  (if (wanted? (car stream))
      (cons (car stream) (memoize (lambda () (keep wanted? (tail stream)))))
      (keep wanted? (tail stream))))

(define (sieve stream)
  (define (coprime? n) (not (= 0 (remainder n (car stream)))))
  (cons (car stream) (memoize (lambda () (sieve (keep coprime? (tail stream)))))))

(displayln (do ([i 0 (+ i 1)] [primes (sieve (from 2)) (tail primes)])
               ((= i 2500) (car primes))))
