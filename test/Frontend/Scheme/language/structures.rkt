#lang racket
(require racket/struct)
(define (try thunk) (with-handlers ([exn:fail? exn-message]) (thunk)))

; A form that runs twice makes two types.
(define (make-type) (struct cell (value)) (values cell cell?))
(define-values (one one?) (make-type))
(define-values (other other?) (make-type))
(list (one? (one 1)) (one? (other 1)))

(struct sized (size) #:transparent
  #:guard (λ (size name) (if (real? size) (abs size) (error name "bad size: ~e" size))))
(struct named sized (name) #:transparent
  #:guard (λ (size name type) (values size (~a type "/" name))))
(list (named -2 'x) (try (λ () (named 'big 'x))) (sized? (named 1 2)))
(struct-copy sized (sized 1) [size -5])

(struct adder (amount) #:property prop:procedure (λ (self n) (+ n (adder-amount self))))
(struct wrapped (note inner) #:property prop:procedure 1)
(list ((adder 1) 2) (map (wrapped 'a (adder 10)) '(1 2)) (apply (wrapped 'b +) '(1 2 3)))
(list (procedure? (adder 1)) (procedure? (sized 1)))

(define-values (prop:sound sound? sound) (make-struct-type-property 'sound))
(struct dog () #:property prop:sound 'woof)
(struct puppy dog ())
(list (sound (puppy)) (sound? 1) (sound 1 'none) (try (λ () (sound 1))))

(struct span (from to) #:property prop:sequence (λ (s) (in-range (span-from s) (span-to s))))
(for/list ([i (span 2 5)]) i)

(struct mode () #:property prop:custom-write (λ (value port mode) (fprintf port "<~a>" mode)))
(mode)
(list (mode) 'a "(")
(list (sized 1) "'(" (mode) (vector (mode)))
(format "~a ~s ~v~n~a" (mode) (list "s" (mode)) (mode) 1)

(struct point (x y)
  #:methods gen:custom-write
  [(define write-proc
     (make-constructor-style-printer (λ (p) 'point) (λ (p) (list (point-x p) (point-y p)))))])
(point 'a (point "s" 2))
(list (point 'a "s"))
(displayln (hash 1 (point 'a "s")))
(let ([ring (vector (mode) #f)]) (vector-set! ring 1 ring) (writeln ring))

(define-match-expander twice (syntax-rules () [(_ p) (list p p)]))
(for/list ([value (list '(1 1) '(3 1 2) (hash 'a 1 'b 2) (named 1 2) (mcons 1 2))])
  (match value
    [(twice x) x]
    [(list-no-order 1 (? even? e) more ...) (cons e more)]
    [(hash-table ['b b]) b]
    [(struct* named ([name n])) n]
    [(mcons a b) (+ a b)]))
(match/values (values 1 2) [(a 1) 'no] [(a b) (- a b)])

(map procedure-arity (list car (λ (a [b 1]) a) (case-lambda [() 0] [(a b . c) 1])))
