#lang racket/base
; Unknown calls of procedures that take their arguments apart, with each count.
(require racket/control)

(define base (string->number "7"))
(define procedures
  (vector (case-lambda [() base] [(a) (+ a base)] [(a b) (* a b)] [all all])
          (case-lambda [(a) (shift k (k (k a)))] [(a b c) (list c b a)])
          (lambda (a [b base] [c (+ a b)]) (vector a b c))
          (lambda all (if (null? all) 'none (cdr all)))
          (letrec ([again (case-lambda [(n) (again n 1)]
                                       [(n product)
                                        (if (zero? n) product (again (- n 1) (* n product)))])])
            again)
          (make-parameter base)))

(define-syntax-rule (try call)
  (with-handlers ([exn:fail:contract:arity? (lambda (e) 'arity)])
    (reset (list call))))

(for ([f procedures])
  (println (list (try (f)) (try (f 3)) (try (f 3 4)) (try (f 3 4 5)) (try (f 3 4 5 6))
                 (try (apply f (list 2))) (try (apply f 2 (list 3))))))
