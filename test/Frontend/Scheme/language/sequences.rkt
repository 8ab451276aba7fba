#lang racket
(require racket/generator racket/control)
(define (try thunk) (with-handlers ([exn:fail? exn-message]) (thunk)))

(define g (generator (a) (yield (yield a)) (reset (yield 1 2)) 'end))
(list (generator-state g) (g 1) (g 2) (generator-state g))
(g)
(list (g) (g) (generator-state g) (try (λ () (g 1))) (try yield))

; A loop asks for no more than it needs, and the next goes on from there.
(define noisy (in-generator (for ([i 5]) (display i) (yield i))))
(for/list ([i 2] [x noisy]) x)
(for/list ([x noisy] #:break (> x 2)) x)

(define squares (for/stream ([i (in-naturals)] #:when (odd? i)) (display i) (* i i)))
(stream-ref squares 3)
(for/foldr ([all '()] #:result (list all)) ([i 3]) (display i) (cons i all))
(for/list ([(a b) (in-parallel "ab" (in-naturals))]) (cons a b))
(sequence->list (in-slice 2 (in-sequences '(1 2) #(3) (sequence-map add1 2))))
(for/list ([datum (in-port read (open-input-string "1 (2) x"))]) datum)
(for/list ([n (make-do-sequence (λ () (values - add1 1 #f (λ (n) (> n -4)) #f)))]) n)
(define-values (more? next) (sequence-generate '(a)))
(list (more?) (next) (more?))
(for/list ([(a b) (in-generator #:arity 2 (yield 1 2))]) (+ a b))
(for/list ([(a b) (in-producer (λ () (values 1 2)))] [i 1]) (+ a b))
