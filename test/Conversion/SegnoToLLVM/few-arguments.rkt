#lang racket
;; Procedures of several arities, called where the compiler does not know them.
(define hiding-place (make-vector 1 #f))
(define (hidden value) (vector-set! hiding-place 0 value) (vector-ref hiding-place 0))

(define (try procedure)
  (define-syntax-rule (calls (argument ...) ...)
    (list (with-handlers ([exn:fail:contract:arity? (lambda (_) 'arity)]
                          [exn:fail:contract? (lambda (_) 'contract)])
            ((hidden procedure) argument ...))
          ...))
  (writeln (calls () (12) (12 8) (12 8 2.5) (1 2 3 4) (1 2 3 4 5) (1 2 3 4 5 6 7) (1 2 'c))))

(for-each try (list + - * / < = max gcd))
(try (case-lambda [(a) (list a)] [(a b c) (list c b a)] [(a b . more) (vector a b more)]))
(try (lambda (a [b (list a)] [c (box b)]) (list a b c)))
(let ([outside (hidden (list 'outside))])
  (try (case-lambda [() outside] [(a b) (lambda () a) (cons b outside)])))
(try (lambda (a . more) (if (null? more) (list a more) (car more))))
(try (lambda (a b c d . more) (if (pair? more) (cdr more) (list d c b a))))
(try (lambda all (if (null? (cdr all)) (car all) 'longer)))

;; These need the list after all.
(try (lambda all (if (and (pair? all) (null? (cdr all))) all 'other)))
(try (lambda all (let ([none? (null? all)]) (if none? (list none?) (length all)))))
(try (lambda all (set! all (cons 0 all)) (if (null? (cdr all)) 'none all)))
