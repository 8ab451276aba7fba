#lang racket
;; An online partial evaluator. It names each residual computation with a `let`,
;; which `shift` inserts at the nearest residual binder or branch.
(require racket/control)

(struct code (expression) #:transparent)
(struct closure (parameters body environment))

(define counter (box 0))
(define (fresh stem)
  (set-box! counter (add1 (unbox counter)))
  (string->symbol (format "~a~a" stem (unbox counter))))

(define (name! expression)
  (define x (fresh 't))
  (shift k (match (k (code x))
             [(== x) expression]
             [`(let* ,bindings ,body) `(let* ([,x ,expression] ,@bindings) ,body)]
             [body `(let* ([,x ,expression]) ,body)])))

(define-syntax-rule (residual body) (reset (lift body)))

(define (lift value)
  (match value
    [(code expression) expression]
    [(closure parameters _ _)
     (define names (map fresh parameters))
     `(lambda ,names ,(residual (call value (map code names))))]
    [(or (? number?) (? boolean?)) value]
    [_ `',value]))

(define primitives
  (hasheq '+ + '- - '* * '= = '< < 'even? even? 'quotient quotient
          'car car 'cdr cdr 'null? null? 'eq? eq?))

(define (primitive name arguments)
  (match* (name arguments)
    [('* (or (list 1 x) (list x 1))) x]
    [('+ (list-no-order 0 x)) x]
    [(_ (list (not (? code?)) ...)) (apply (hash-ref primitives name) arguments)]
    [(_ _) (name! (cons name (map lift arguments)))]))

(define (call operator arguments)
  (match operator
    [(closure parameters body environment)
     (evaluate body (append (map cons parameters arguments) environment))]
    [(code f) (name! `(,f ,@(map lift arguments)))]))

(define (evaluate expression environment)
  (define (recur e) (evaluate e environment))
  (match expression
    [(? symbol? x) (cond [(assq x environment) => cdr]
                         [else (recur (dict-ref definitions x))])]
    [`',datum datum]
    [`(lambda ,parameters ,body) (closure parameters body environment)]
    [`(let ([,names ,values] ...) ,body) (recur `((lambda ,names ,body) ,@values))]
    [`(if ,test ,yes ,no)
     (match (recur test)
       [(code c) (name! `(if ,c ,(residual (recur yes)) ,(residual (recur no))))]
       [#f (recur no)]
       [_ (recur yes)])]
    [(cons (? (curry hash-has-key? primitives) name) operands)
     (primitive name (map recur operands))]
    [(cons operator operands) (call (recur operator) (map recur operands))]
    [literal literal]))

(define definitions
  '([power . (lambda (x n)
               (if (= n 0)
                   1
                   (if (even? n)
                       (let ([half (power x (quotient n 2))]) (* half half))
                       (* x (power x (- n 1))))))]
    [horner . (lambda (coefficients x)
                (if (null? (cdr coefficients))
                    (car coefficients)
                    (+ (car coefficients) (* x (horner (cdr coefficients) x)))))]
    [twice . (lambda (f) (lambda (x) (f (f x))))]))

(define (specialise expression)
  (set-box! counter 0)
  (residual (evaluate expression '())))

(for-each (compose writeln specialise)
          '((power 2 100)
            (lambda (x) (power x 13))
            (lambda (x) (horner '(5 0 1) x))
            (lambda (f) ((twice twice) f))
            (lambda (x) (if (< x 0) (power x 2) (power x 3)))))
