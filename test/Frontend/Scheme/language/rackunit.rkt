#lang racket
; RUN: segno run %s 2>&1 | diff %S/rackunit.report -
(require rackunit rackunit/text-ui)
(check-equal? (list 1) '(1))
(check-equal? '(1 a) 2 "why")
(check-true 1)
(check-pred odd? 2)
(check-= 1 1.05 0.1)
(check-not-equal? 1 1)
(check-exn exn:fail? (lambda () (car 1)))
(check-not-exn (lambda () 1))
(check-match '(1 2) (list a b) (< a b))
(check-equal? (error 'oops "raised") 1)
(test-case "stops at the first" (check-eqv? 1 2) (eprintf "not reached\n"))
(test-case "raises" (error 'oops "raised"))
(define suite
  (test-suite "suite" (check-false #f) (test-case "inner" (check-within 1 2 0.1))))
(eprintf "~a\n" (run-tests suite))
