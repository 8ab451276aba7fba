#lang racket
(require racket/control)
(struct shape (name) #:transparent)
(struct circle shape (radius) #:transparent)
(struct ring circle ([hole #:mutable]))
(define-struct (square shape) (side) #:mutable #:transparent)

(define (describe value)
  (match value
    [(or 1 "one" #\1 'one) 'one]
    ['() 'empty]
    [(list 'same x x) 'twins]
    [(list 'split a ... 'and b ...) (list a b)]
    [(list 'last _ ... (? number? z)) z]
    [(list 'table (list k v ...) ..2) (list k v)]
    [`(let ([,names ,values] ...) ,@body) (list names values body)]
    [`(pair . ,(and whole (cons a _))) (list whole a)]
    [(list-rest 'rest a b) (list a b)]
    [(or (vector x 0) (vector 0 x)) x]
    [(vector a b ...) b]
    [(box (not 0 1)) 'boxed]
    [(ring _ _ hole) hole]
    [(circle name r) #:when (> r 1) name]
    [(struct shape (name)) (list 'shape name)]
    [(? string? (app string-length (== 2))) 'two-letters]
    [(? symbol?) (=> skip) (if (eq? value 'skip) (skip) 'symbol)]
    [other (list 'other other)]))
(for-each (lambda (value) (println (describe value)))
          (list "one" '() '(same (1) (1)) '(same 1 2) '(split 1 and 2 and 3) '(split 1)
                '(last a b 3) '(table (a 1 2) (b)) '(table (a)) '(let ([x 1] [y 2]) x y)
                '(pair 1 2) '(rest 1 2 . 3) #(0 5) #(6 0) #(1 2 3) (box 2) (box 1)
                (ring 'r 2 1) (circle 'big 2) (circle 'small 1) (make-square 's 1)
                "ab" 'a 'skip '(last 1 . 2)))

(match-define (list a (vector b)) (list 1 (vector 2)))
(match-let* ([(cons c d) (cons a b)] [e (+ c d)]) e)
(define/match (power base [n 2])
  [(_ 0) 1]
  [(b n) (* b (power b (- n 1)))])
(list (power 3) (match* (1 2) [(x 1) 'no] [(x y) (+ x y)]))
(list ((match-lambda [(list x) x]) '(1)) ((match-lambda* [(list x y) y]) 1 2)
      ((match-lambda** [(x y) x]) 1 2))
(with-handlers ([exn:misc:match? exn-message]) (match '(1 "a") [2 'no]))
(reset (match '(1 2) [(list (app (lambda (x) (shift k (list (k x) (k 0)))) y) ...) y]))

(define s (square 'sq 2))
(set-square-side! s 3)
(list s (struct-copy square s [side 4]) (shape? s) (circle? s) (shape? 1) (shape-name s))
(list (equal? s (square 'sq 3)) (equal? (ring 1 2 3) (ring 1 2 3)) circle circle-radius)
(struct opaque (a))
(list (opaque 1) (ring 1 2 3))
(with-handlers ([exn:fail:contract? exn-message]) (circle-radius s))

; A pattern's expressions do not see its variables, and a guard backtracks.
(let ([a 2]) (match '(1 2) [(list a (== a)) a] [_ 'no]))
(match '(1 2 3) [(list a ... b ...) #:when (= 1 (length a)) b])
(match-let*-values ([(a (list b)) (values 1 '(2))] [(c) (+ a b)]) (list a b c))
