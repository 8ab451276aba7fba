#lang racket/base
;; Floats beside exact numbers that are too large or too small for a double.
(require racket/math)

(define huge (expt 10 400))
(define tiny (/ huge))
(define exacts
  (list huge (- -1 huge) (+ huge 1/3) tiny (- tiny) (expt 2 1024) (/ 3 (expt 10 320))
        ;; These are just in range.
        (+ (expt 2 1022) 1) (/ (+ huge 1) (* 3 huge))))
(define floats '(0.0 -0.0 7.0 -1.7e308 1e300 -1e-300 5e-324 +inf.0 -inf.0 +nan.0))

(define (show name results) (writeln (cons name results)))

(for* ([operation (list + - * / max min < = >= atan)] [n exacts])
  (show (object-name operation)
        (for/list ([x floats]) (cons (operation x n) (operation n x)))))

(for* ([operation (list quotient remainder modulo gcd lcm)] [n (list huge (- -1 huge))])
  (show (object-name operation)
        (for/list ([x '(6.0 -7.0 1e300)]) (cons (operation x n) (operation n x)))))

(for ([function (list exact->inexact exp sin atan sinh cosh tanh degrees->radians)])
  (show (object-name function) (map function exacts)))

(for ([n exacts] #:when (positive? n))
  (show 'log (list (log n) (log n 10.0) (log 10.0 n)))
  (show 'expt (for/list ([power '(0.0 0.5 -0.25 1/3 1.0 +inf.0)]) (expt n power)))
  (show 'base (for/list ([base '(0.0 0.5 2.0 +inf.0)]) (cons (expt base n) (expt base (- n))))))

(for ([power (list huge (+ huge 1) (- -1 huge) (+ (expt 2 55) 1))])
  (show 'parity (for/list ([base '(-0.0 -0.5 -1.0 -2.0)]) (expt base power))))

(for ([rise (list huge (- huge) tiny 0 1)])
  (show 'atan (for/list ([run (list (* 2 huge) (* -2 huge) (* 2 tiny) (* -2 tiny) -3)])
                (atan rise run))))

(map sqrt (list (+ huge 1) (* 10 huge) (/ tiny 10) (/ 2 (+ huge 1)) (/ (* 10 huge) 3)))
(list (expt 0 tiny) (atan tiny 0) (radians->degrees (/ (expt 10 324))) (rationalize huge +inf.0))

;; The same through the compiler's guess that a variable is a float.
(for/fold ([x 1e-300]) ([factor (list 2.0 huge 0.5 tiny huge)]) (* x factor))

(list (rationalize 3.6242657389502213 (/ 2 (expt 2 1023))) (rationalize 0.3 tiny) (lcm 0 6.0))
(list (lcm (+ (expt 2 95) (expt 3 40)) 6.0) (atan 1 5) (atan (+ huge 1) (/ huge -7)) (+ 940285722852259 0.25))
