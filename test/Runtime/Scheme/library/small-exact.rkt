#lang racket
;; Fractions, divisors and powers on either side of what fits a word.
(define integers
  (list 0 1 -1 2 -2 6 -9 35 1024 (- (expt 2 30) 1) (expt 2 30) (- (expt 2 62)) (- (expt 2 62) 1)))
(define fractions (list 0 3 -1 1/2 -1/2 5/6 -7/10 9/4 1073741823/1073741822 1/1073741824))

(for ([a integers])
  (writeln (for/list ([b integers]) (gcd a b)))
  (writeln (for/list ([b (cdr integers)]) (/ a b))))
(for* ([operation (list + - * /)] [a fractions])
  (writeln (for/list ([b (cdr fractions)]) (operation a b))))
(for ([base '(0 1 -1 2 -2 3 -7)])
  (writeln (for/list ([count '(0 1 2 22 23 39 40 61 62 63 64)]) (expt base count))))
(list (expt 3037000499 2) (expt 3037000500 2) (expt -2 -3) (expt 2/3 -2) (expt -1 4000001))
