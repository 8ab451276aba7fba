#lang racket/base
(provide push! push-all! size (rename-out [peek top]) (struct-out entry))
(struct entry (value))
(define hidden '())
(define (push! x) (set! hidden (cons x hidden)))
(define-syntax-rule (push-all! x ...) (begin (push! x) ... (length hidden)))
(define (size) (length hidden))
(define (peek) (car hidden))
'stack-runs-once
(module+ main (displayln "only the main file's main runs"))
