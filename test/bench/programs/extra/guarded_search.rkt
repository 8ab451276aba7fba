#lang racket/base
; Choice by shift, in an interpreter whose runs each have a handler.
(require racket/control)

(define (either a b) (shift k (+ (k a) (k b))))

(define (compile term)
  (cond
    [(number? term) (lambda (x) term)]
    [(symbol? term) (lambda (x) x)]
    [else
     (let ([a (compile (cadr term))] [b (compile (caddr term))])
       (case (car term)
         [(+) (lambda (x) (let ([left (a x)]) (+ left (b x))))]
         [(or) (lambda (x) ((either a b) x))]
         [(/) (lambda (x)
                (let* ([left (a x)] [right (b x)])
                  (if (= right 0) (raise 'zero) (quotient left right))))]))]))

(define (grow n) (if (= n 0) '(/ 100 x) (list '+ (list 'or 'x n) (grow (- n 1)))))

(define (run rounds)
  (let ([code (compile (grow 8))])
    (do ([i 0 (+ i 1)]
         [sum 0 (+ sum (with-handlers ([symbol? (lambda (e) 1)])
                         (reset (code (+ 1 (bitwise-and i 63))))))])
        ((= i rounds) sum))))

(displayln (run 20000))
