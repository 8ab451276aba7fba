#lang racket/base
; Floats that come out of nested vectors, where no literal shows their kind.
(define (make-matrix n entry)
  (let ([rows (make-vector n #f)])
    (do ([i 0 (+ i 1)]) ((= i n) rows)
      (vector-set! rows i (make-vector n #f))
      (do ([j 0 (+ j 1)]) ((= j n))
        (vector-set! (vector-ref rows i) j (entry i j))))))

(define (ref m i j) (vector-ref (vector-ref m i) j))

(define (multiply a b n)
  (make-matrix n (lambda (i j)
                   (do ([k 0 (+ k 1)] [sum 0.0 (+ sum (* (ref a i k) (ref b k j)))])
                       ((= k n) sum)))))

(define (run n)
  (let ([a (make-matrix n (lambda (i j) (/ (- i j) 64.0)))])
    (ref (multiply a (multiply a a n) n) 1 2)))

(displayln (run 256))
