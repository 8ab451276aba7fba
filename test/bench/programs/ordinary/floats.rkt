#lang racket/base
; The Mandelbrot set in loop variables, and a spring chain in vectors.
(define (escapes? cr ci)
  (let loop ([zr 0.0] [zi 0.0] [n 0])
    (cond [(= n 200) #f]
          [(> (+ (* zr zr) (* zi zi)) 4.0) #t]
          [else (loop (+ (- (* zr zr) (* zi zi)) cr) (+ (* 2.0 zr zi) ci) (+ n 1))])))

(define (inside size)
  (do ([i 0 (+ i 1)]
       [count 0 (if (escapes? (- (/ (* 2.0 (remainder i size)) size) 1.5)
                              (- (/ (* 2.0 (quotient i size)) size) 1.0))
                    count
                    (+ count 1))])
      ((= i (* size size)) count)))

(define (step! xs vs dt)
  (do ([i 1 (+ i 1)]) ((= i (- (vector-length xs) 1)))
    (let* ([x (vector-ref xs i)]
           [pull (+ (- (vector-ref xs (- i 1)) x) (- (vector-ref xs (+ i 1)) x))]
           [v (+ (vector-ref vs i) (* pull dt))])
      (vector-set! vs i v)
      (vector-set! xs i (+ x (* v dt))))))

(define (chain steps)
  (let ([xs (make-vector 100 0.0)] [vs (make-vector 100 0.0)])
    (vector-set! xs 50 1.0)
    (do ([i 0 (+ i 1)]) ((= i steps) (inexact->exact (round (* 1e6 (vector-ref xs 40)))))
      (step! xs vs 0.01))))

(displayln (list (inside 400) (chain 100000)))
