#lang racket
;; What kind of procedure a value is has nothing to do with its name.
(require (rename-in racket/generator [generator make-generator]))

(define (describe value)
  (list (object-name value) (generator? value) (parameter? value) (continuation? value)
        (procedure-arity value)))

(define (generator) 0)
(define (parameter-procedure) 0)
(define (|#continuation| x) x)
(define (|#:name| x) x)
(define (|#:optional| [x 0]) x)
(define (|#g#| x) x)
(define (|#p#| x) x)
(define (|#=#| x) x)
(define (|#4#| x) x)
(for-each (compose1 writeln describe)
          (list generator parameter-procedure |#continuation| |#:name| |#:optional| |#g#| |#p#| |#=#| |#4#|))

(define (|#keywords| #:x x) x)
(for/list ([procedure (list |#:name| |#keywords|)])
  (with-handlers ([exn:fail:contract? (λ (e) (object-name procedure))]) (procedure #:x 1)))
(for/list ([procedure (list |#:name| |#:optional| |#4#|)])
  (with-handlers ([exn:fail? (λ (e) (car (string-split (exn-message e) " ")))]) (procedure 1 2)))
(displayln |#continuation|)

(define parameter (make-parameter 1))
(describe (make-generator () 0))
(describe parameter)
(describe (make-derived-parameter parameter values values))
(let/cc k (describe k))
(let/ec k (describe k))
(call-with-composable-continuation describe)

;; Nor does a wrapper inherit the kind, or data that looks like the library's own act as that.
(let/cc k (continuation? (λ arguments (apply k arguments))))
(define-values (is-generator? is-parameterization?) (values generator? parameterization?))
(let ()
  (struct generator () #:property prop:procedure void)
  (struct parameterization (cells))
  (list (is-generator? (generator)) (is-parameterization? (parameterization 0))))
(for/list ([token '(#(generator-state) #(parameter-parts) #(no-more))])
  (parameter token)
  (list (parameter) ((make-generator (x) x) token) (for/list ([x (in-generator (yield token))]) x)))

;; A structure's name is kept as it is spelt.
(struct %percent () #:transparent)
(struct <angled> ())
(list (%percent) (<angled>) (object-name (%percent)) (struct->vector (<angled>)))
