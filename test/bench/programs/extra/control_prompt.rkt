#lang racket/base
; Breadth-first traversal by control and prompt, after Biernacki, Danvy and Shan.
(require racket/control)

(define (build low high)
  (if (= (+ low 1) high)
      low
      (let ([middle (+ low (max 1 (quotient (- high low) 3)))])
        (cons (build low middle) (build middle high)))))

(define (checksum tree)
  (define sum 0)
  (define (visit tree)
    (if (pair? tree)
        (control k (k #f) (visit (car tree)) (visit (cdr tree)))
        (set! sum (bitwise-and (+ (* sum 3) tree) 65535))))
  (prompt (visit tree))
  sum)

(define (run rounds)
  (let ([tree (build 0 20)])
    (do ([i 0 (+ i 1)] [sum 0 (+ sum (checksum tree))]) ((= i rounds) sum))))

(displayln (run 200000))
