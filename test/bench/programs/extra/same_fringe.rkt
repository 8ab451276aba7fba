#lang racket/base
; Two generators on call/cc walk trees of different shapes in step.

(define (make-generator tree)
  (define return #f)
  (define (walk tree)
    (if (pair? tree)
        (begin (walk (car tree)) (walk (cdr tree)))
        (call/cc (lambda (k) (set! resume k) (return tree)))))
  (define resume (lambda (ignored) (walk tree) (return 'done)))
  (lambda () (call/cc (lambda (k) (set! return k) (resume #f)))))

(define (build low high parts)
  (if (= (+ low 1) high)
      low
      (let ([middle (+ low (max 1 (quotient (- high low) parts)))])
        (cons (build low middle parts) (build middle high parts)))))

(define (count-same a b)
  (let ([next-a (make-generator a)] [next-b (make-generator b)])
    (let loop ([count 0])
      (let* ([x (next-a)] [y (next-b)])
        (if (and (eqv? x y) (not (eq? x 'done))) (loop (+ count 1)) count)))))

(define (run rounds)
  (let ([a (build 0 10000 2)] [b (build 0 10000 5)])
    (do ([i 0 (+ i 1)] [sum 0 (+ sum (count-same a b))]) ((= i rounds) sum))))

(displayln (run 500))
