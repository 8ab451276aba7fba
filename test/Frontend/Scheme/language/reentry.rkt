#lang racket/base
; Which variables a second entry into a continuation shares with the first.
(require racket/control racket/local)
(define (both a b) (shift k (append (k a) (k b))))

(define-syntax-rule (assigning (binder ...) a b)
  (reset (binder ... (set! a (+ a 10)) (list (list a b)))))
(assigning (let ([a (both 1 2)] [b (both 3 4)])) a b)
(assigning (let-values ([(a c) (values 1 2)] [(b) (both 3 4)])) a b)
(assigning (let loop ([a 1] [b (both 3 4)])) a b)
(assigning (let* ([a 1] [b (both 3 4)])) a b)

(define-syntax-rule (closures body) (map (λ (f) (f)) (reset body)))
(closures (let () (define a (both 1 2)) (define (g) a) (list g)))
(closures (let () (define (g) a) (define a (both 1 2)) (list g)))
(closures (let () (define (g) (h)) (define a (both 1 2)) (define (h) 0) (list (λ () a))))
(closures (let () (define (g) (h)) (define (h) 0) (define a (both 1 2)) (list (λ () a))))
(closures (letrec ([a (both 1 2)] [b (list a)]) (list (λ () b))))
(closures (local [(define a (both 1 2))] (list (λ () a))))

(define (table) '(#hash((a . #&1))))
(list (eq? (table) (table)) (immutable? (hash-ref (car (table)) 'a)))
(let/cc k k)
