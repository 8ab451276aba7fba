#lang racket
(require racket/control)
(define (grow step start) (let loop ([value start]) (loop (step value))))
(define (deeper) (+ 1 (deeper)))
(define (captured) (+ (shift k (k 1)) (captured)))
(define (delimited) (+ 1 (reset (delimited))))
(define (handled) (with-handlers ([exn:fail:contract? void]) (+ 1 (handled))))
(define (doubled depth) (if (= depth 0) 1 (let ([half (doubled (- depth 1))]) (cons half half))))
(display "before\n")
(case (read)
  [(recursion) (deeper)]
  [(continuation) (reset (captured))]
  [(delimiters) (delimited)]
  [(handlers) (handled)]
  [(pairs) (let loop ([items '()]) (if (eq? items #f) items (loop (cons 1 items))))]
  [(lists) (grow (lambda (items) (append items items)) '(1))]
  [(strings) (grow (lambda (text) (string-append text text)) "a")]
  [(numbers) (grow (lambda (number) (* number number)) 3)]
  [(keys) (let ([table (make-hash)]) (grow (lambda (key) (hash-set! table key key) (+ key 1)) 0))]
  [(symbols) (grow (lambda (names) (cons (gensym) names)) '())]
  [(port) (let ([port (open-output-string)]) (grow (lambda (text) (display text port) text) "abcdefgh"))]
  [(text) (format "~a" (doubled 40))]
  [(identities) (grow (lambda (items) (eq-hash-code items) (cons 1 items)) '())]
  [(names) (grow (lambda (names) (cons (string->symbol (format "~a" (gensym))) names)) '())]
  [(sinks) (grow (lambda (ports) (cons (open-output-nowhere) ports)) '())]
  [(vector) (make-vector 1000000000000)]
  [(power) (expt 7 (expt 10 30))])
