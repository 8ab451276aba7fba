#lang racket/base
; A tree walk that keeps its depth in a parameter, and winds at some nodes.

(define depth (make-parameter 0))
(define scale (make-parameter 1))
(define entered 0)

(define (build height)
  (if (= height 0) 1 (cons (build (- height 1)) (build (- height 1)))))

(define (weigh tree)
  (cond
    [(not (pair? tree)) (* tree (depth) (scale))]
    [(pair? (car tree))
     (parameterize ([depth (+ (depth) 1)])
       (+ (weigh (car tree)) (weigh (cdr tree))))]
    [else
     (dynamic-wind (lambda () (set! entered (+ entered 1)))
                   (lambda () (+ (weigh (car tree)) (weigh (cdr tree))))
                   (lambda () (set! entered (- entered 1))))]))

(define (run rounds)
  (let ([tree (build 12)])
    (do ([i 0 (+ i 1)]
         [sum 0 (+ sum (parameterize ([scale i]) (weigh tree)))])
        ((= i rounds) (+ sum entered)))))

(displayln (run 3000))
