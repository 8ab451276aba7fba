#lang racket/base
; A template's names mean what they did where the macro was defined.
(define-syntax my-or
  (syntax-rules ()
    [(_) #f]
    [(_ e rest ...) (let ([t e]) (if t t (my-or rest ...)))]))
(let ([t 5] [if list] [let 0]) (my-or #f t))
(let ([x 'outer])
  (let-syntax ([get (syntax-rules () [(_) x])])
    (let ([x 'inner]) (list x (get)))))
(let ([else #f]) (cond [else 'wrong] [#t 'right]))
(let ([=> #f]) (cond [#t => 'right]))

; The library keeps its own meanings.
(define (reverse xs) 'mine)
(define (cons a b) 'mine)
(list (for/list ([i 3]) i) `(,1 ,@'(2) 3) (reverse '()))

; Each use makes its own definitions, at the top and in a body.
(define-syntax-rule (define-counter next)
  (begin (define count 0) (define (next) (set! count (+ count 1)) count)))
(define-counter left)
(define-counter right)
(define count 'untouched)
(list (left) (left) (right) count)
(let () (define-counter a) (define count 7) (a) (list (a) count))

; Macros that define macros.
(define-syntax-rule (define-lister name first)
  (define-syntax name (syntax-rules () [(_ x (... ...)) (list first x (... ...))])))
(define-lister from-zero 0)
(from-zero 1 2)
(define-syntax-rule (with-hidden-struct value)
  (let () (struct cell (content)) (cell-content (cell value))))
(let ([cell 4]) (with-hidden-struct cell))

; Ellipses.
(define-syntax-rule (flatten (a b ...) ...) '((a ...) (b ... ...) ((b ... a) ...)))
(flatten (1 2 3) (4) (5 6))
(define-syntax-rule (cross (a ...) (b ...)) '((a b ...) ...))
(cross (1 2) (x y))
(define-syntax-rule (ends first middle ... last . tail) '(first last (middle ...) tail))
(ends 1 2 3 4 . 5)
(ends 1 2)
(define-syntax-rule (unvector #(a b ...)) '#(b ... a))
(unvector #(1 2 3))
(define-syntax classify
  (syntax-rules (in)
    [(_ 1) 'one] [(_ "s") 'string] [(_ #:k) 'keyword] [(_ in) 'literal] [(_ _) 'other]))
(list (classify 1) (classify "s") (classify #:k) (classify in) (let ([in 0]) (classify in)))
(letrec-syntax ([even (syntax-rules () [(_) #t] [(_ a b ...) (odd b ...)])]
                [odd (syntax-rules () [(_) #f] [(_ a b ...) (even b ...)])])
  (even 1 2 3))
(define (uses-later-macro) (later 1))
(define-syntax-rule (later x) (+ x 1))
(uses-later-macro)
