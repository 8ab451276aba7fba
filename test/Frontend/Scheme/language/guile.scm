#!/usr/bin/env guile
!#
(use-modules (ice-9 control) (ice-9 match) (ice-9 q) (srfi srfi-9) (srfi srfi-26)
             (srfi srfi-2))
(define (show . items) (format #t "~s\n" items))

(define tag (make-prompt-tag))
(define (collect thunk)
  (call-with-prompt tag thunk (lambda (k item) (cons item (collect (lambda () (k #f)))))))
(show (collect (lambda () (for-each (cut abort-to-prompt tag <>) '(1 2 3)) '())))
(show (% (1+ (abort 1 2)) (lambda (k a b) (k (k (+ a b))))))
(show (call-with-prompt 'symbol (lambda () (abort-to-prompt 'symbol)) (lambda (k) 'left)))

(define-record-type <pair> (kons a b) kons? (a kar) (b kdr))
(define describe
  (match-lambda
    [('let ([names values] ...) body) (list names values body)]
    [`(add ,a . ,more) (cons a more)]
    [($ <pair> (? number? n) _) n]
    [#(a b ...) (list a b)]
    [(or () "none") 'nothing]
    [(head . _) head]))
(show (map describe (list '(let ([a 1] [b 2]) a) '(add 1 2) (kons 1 2) #(1 2 3 4) '() '(x))))

(define* (greet name #:optional (greeting "hello") mark) (list greeting name mark))
(show (greet 'you) (and-let* ([pair (assq 'b '((b . 2)))] [(pair? pair)]) (cdr pair)))
(show (catch 'oops (lambda () (throw 'oops 1 2)) list))

(define table (make-hash-table))
(define queue (make-q))
(enq! (enq! queue 1) 2)
(while (not (q-empty? queue)) (hash-set! table (deq! queue) 'seen))
(show (hash-ref table 1) (hash-ref table 3))

; A name of the library's keeps its meaning until the script defines it.
(define plain-length length)
(define (length items) (* 2 (plain-length items)))
(show (length '(a b)))

(use-modules (srfi srfi-1) (srfi srfi-11))
(define-values (one . others) (values 1 2 3))
(let-values ([(a . b) (values 4 5)] [c (values 6)]) (show one others a b c))
(show (remove even? '(1 2 3)) (string-split "a::b" #\:))
