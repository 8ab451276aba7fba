#lang racket
; Each guess about a kind of number, right and wrong.
(define inputs (vector 0 1 -3 0.0 -0.0 2.5 +inf.0 +nan.0 1/2 9007199254740993 (expt 10 30)))
(define (with-float x) (list (+ x 0.5) (- 0.5 x) (* x 0.5) (* +inf.0 x) (+ -0.0 x) (/ x 0.5)
                             (< x 2.5) (= 9007199254740992.0 x) (>= 1.0 x)))
(define (with-fixnum x) (list (+ x 1) (* x 4611686018427387903) (- x) (abs x) (/ x 2) (zero? x)))
(for ([x inputs]) (writeln (with-float x)) (writeln (with-fixnum x)))

; An accumulator that starts exact, and one that stops being a number.
(let loop ([i 0] [sum 0]) (if (= i 1000) sum (loop (+ i 1) (+ sum (* i 0.25)))))
(let loop ([i 0] [x 1.0]) (if (= i 5) x (loop (+ i 1) (if (= i 4) 'done (* x 2.0)))))
; An unboxed number goes into a pair, a closure, a cell and a captured frame.
(let loop ([x 0.5] [xs '()]) (if (> x 5.0) xs (loop (* x 2.0) (cons x xs))))
(map (lambda (f) (f))
     (let loop ([x 0.5] [fs '()]) (if (> x 3.0) fs (loop (+ x 1.0) (cons (lambda () x) fs)))))
(let ([total 0.0]) (for ([i 10]) (set! total (+ total (sqrt (* 1.0 i i))))) total)
(define (halve x n) (if (= n 0) x (+ (* x 0.5) (halve (* x 0.5) (- n 1)))))
(halve 8.0 20)
(require racket/control)
(define (both x) (shift k (list (k x) (k (- x)))))
(reset (let ([y (* 1.5 (vector-ref inputs 5))]) (+ y (both y))))
; A fixnum loop that overflows on the way.
(let loop ([i 0] [n 1]) (if (= i 70) n (loop (+ i 1) (* n 2))))
(for*/list ([a '(7 -7 0 -4611686018427387904)] [b '(2 -2 -1)])
  (list (quotient a b) (remainder a b) (modulo a b)))
