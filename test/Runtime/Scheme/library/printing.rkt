#lang racket
(struct point (x y) #:transparent #:mutable)
(struct secret (value))
(struct labelled secret (label) #:transparent)
(define (three-ways value) (printf "~a | ~s | ~v\n" value value value))

(for-each three-ways
          (list "a\n\"\\\u0001λ" #\space #\λ #\nul '|a b| '|| '|1| '|.| 'a\|b '#:key (void) eof car
                '(1 "two" #\3 (4 . 5)) ''a '(quasiquote (a (unquote b) (unquote-splicing c))) '(quote) '(1 . 'a)
                (vector) (vector 1 '(a)) (box 'a) (mcons 1 (mcons 2 '())) (hash 'b 1 'a '(2)) (make-hasheq)
                (point 1 'a) (list 1 (point "s" '())) (cons (point 1 2) 3) (list* 1 2 (point 1 2))
                (vector (point 1 2)) (hash 'k (point 1 2)) (secret 1) (list (secret 1)) (labelled 1 2)
                (current-output-port) (list (set 1))))

;; Sharing shows only beside a cycle.
(define twice (list 1))
(three-ways (list twice twice))
(define ring (vector twice twice #f))
(vector-set! ring 2 ring)
(three-ways ring)
(define knot (point 1 #f))
(set-point-y! knot (list knot))
(three-ways knot)
(define loop (mcons 1 #f))
(set-mcdr! loop (mcons 2 loop))
(three-ways loop)
(define far (box #f))
(set-box! far (for/fold ([inside far]) ([level 9]) (list level inside)))
(three-ways (list 'a 'b far))
(define (ring-of . items) (let ([end (box #f)]) (set-box! end (append items end)) end))
(list (equal? (ring-of 1 2) (ring-of 1 2)) (equal? (ring-of 1) (ring-of 2)))

(define program
  '(define (walk tree visit)
     (let loop ([tree tree] [depth 0] [seen (make-hash)] [order '(left right middle)] [k values])
       (cond [(and (pair? tree) (not (hash-ref seen tree #f)) (< depth maximum-depth-of-a-tree))
              (begin (hash-set! seen tree #t) (loop (car tree) (+ depth 1) seen order (lambda (v) (k v))))]
             [else (if (visit tree depth) (case depth [(0 1 2) 'shallow] [else `(deep ,depth)]) "nothing")]))))
(pretty-write program)
(pretty-print (list (point (range 30) (hash 'key (make-list 12 "value"))) (vector 'a program)))
(pretty-display '("short" 'quoted))
(parameterize ([pretty-print-columns 12]) (pretty-write '(a (b c d e f g h) . #(i j))))
