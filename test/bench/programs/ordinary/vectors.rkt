#lang racket/base
; A sieve, a matrix product and a sort in place.
(define (count-primes n)
  (let ([marks (make-vector (+ n 1) #t)])
    (let next ([i 2] [count 0])
      (cond [(> i n) count]
            [(vector-ref marks i)
             (do ([j (* i i) (+ j i)]) ((> j n)) (vector-set! marks j #f))
             (next (+ i 1) (+ count 1))]
            [else (next (+ i 1) count)]))))

(define (tabulate n f)
  (let ([v (make-vector n 0)])
    (do ([i 0 (+ i 1)]) ((= i n) v) (vector-set! v i (f i)))))
(define (matrix n f) (tabulate n (lambda (i) (tabulate n (lambda (j) (f i j))))))
(define (entry m i j) (vector-ref (vector-ref m i) j))
(define (product n a b)
  (matrix n (lambda (i j)
              (do ([k 0 (+ k 1)] [sum 0 (+ sum (* (entry a i k) (entry b k j)))])
                  ((= k n) sum)))))

(define (swap! v i j)
  (let ([x (vector-ref v i)]) (vector-set! v i (vector-ref v j)) (vector-set! v j x)))
(define (quicksort! v low high)
  (when (< low high)
    (let ([pivot (vector-ref v high)] [middle low])
      (do ([i low (+ i 1)]) ((= i high))
        (when (< (vector-ref v i) pivot) (swap! v i middle) (set! middle (+ middle 1))))
      (swap! v middle high)
      (quicksort! v low (- middle 1))
      (quicksort! v (+ middle 1) high))))

(define numbers (tabulate 1000000 (lambda (i) (modulo (* i i 7919) 1000003))))
(quicksort! numbers 0 999999)
(displayln (list (count-primes 5000000)
                 (entry (product 300 (matrix 300 +) (matrix 300 -)) 17 42)
                 (vector-ref numbers 500000)))
