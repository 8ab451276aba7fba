#lang racket/base
; Compiles a small language to closures, so nearly every call is unknown.
(define (position x xs) (if (eq? x (car xs)) 0 (+ 1 (position x (cdr xs)))))

(define (translate e scope)
  (define (part i) (translate (list-ref e i) scope))
  (cond
    [(number? e) (lambda (env) e)]
    [(symbol? e) (let ([i (position e scope)]) (lambda (env) (list-ref env i)))]
    [else
     (case (car e)
       [(if) (let ([a (part 1)] [b (part 2)] [c (part 3)])
               (lambda (env) (if (a env) (b env) (c env))))]
       [(fn) (let ([body (translate (caddr e) (cons (cadr e) scope))])
               (lambda (env) (lambda (x) (body (cons x env)))))]
       [(+ - <) (let ([op (cdr (assq (car e) (list (cons '+ +) (cons '- -) (cons '< <))))]
                      [a (part 1)] [b (part 2)])
                  (lambda (env) (op (a env) (b env))))]
       [else (let ([f (part 0)] [a (part 1)]) (lambda (env) ((f env) (a env))))])]))

(define program
  '(((fn f (f f))
     (fn self (fn n (if (< n 2) n (+ ((self self) (- n 1)) ((self self) (- n 2)))))))
    33))

(displayln ((translate program '()) '()))
