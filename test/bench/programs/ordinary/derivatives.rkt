#lang racket/base
; Symbolic differentiation: short-lived lists, map and symbol dispatch.
(define (derive e)
  (cond [(not (pair? e)) (if (eq? e 'x) 1 0)]
        [(memq (car e) '(+ -)) (cons (car e) (map derive (cdr e)))]
        [(eq? (car e) '*)
         (list '* e (cons '+ (map (lambda (a) (list '/ (derive a) a)) (cdr e))))]
        [else (list '- (list '/ (derive (cadr e)) (caddr e)) (cadr e))]))

(define (size e) (if (pair? e) (+ (size (car e)) (size (cdr e))) 1))

(displayln
 (let loop ([i 0] [last #f])
   (if (= i 3000000)
       (size last)
       (loop (+ i 1) (derive '(+ (* 3 x x) (* a x x) (/ (* b x) 2) 5))))))
