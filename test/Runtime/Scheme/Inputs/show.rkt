#lang racket/base
;; Prints each expression with its values, or with the message of its error.
(provide show)

(define (report expression thunk)
  (printf "~s =>" expression)
  (with-handlers ([exn:fail? (lambda (fault) (printf " error: ~a" (exn-message fault)))])
    (for ([result (call-with-values thunk list)]) (printf " ~v" result)))
  (newline))

(define-syntax-rule (show expression ...) (begin (report 'expression (lambda () expression)) ...))
