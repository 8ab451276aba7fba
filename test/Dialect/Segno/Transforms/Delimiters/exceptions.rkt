#lang racket
(require racket/control)

(define-syntax-rule (message body) (with-handlers ([exn? exn-message]) body))
(define-syntax-rule (kind body)
  (with-handlers ([exn:fail:contract:divide-by-zero? (lambda (e) 'zero)]
                  [exn:fail:contract:arity? (lambda (e) 'arity)]
                  [exn:fail:contract:continuation? (lambda (e) 'continuation)]
                  [exn:fail:contract:variable? (lambda (e) 'variable)]
                  [exn:fail:contract? (lambda (e) 'contract)]
                  [exn:fail:user? (lambda (e) 'user)]
                  [exn:fail? (lambda (e) 'fail)])
    body))

;; Messages.
(message (error 'alone))
(message (error "text:" "string" 'symbol '(1 2)))
(message (error 'who "~a and ~s" "this" "that"))
(message (raise-user-error 'who "no ~a" 'luck))
(message (raise-argument-error 'who "pair?" 5))
(message (raise-argument-error 'who "pair?" 1 'a 'b 3))
(message (raise-arguments-error 'who "too big" "size" 9 "name" "n"))
(message (raise-range-error 'who "vector" "" 5 (vector 1) 0 0))
(message (raise-type-error 'who "pair" 5))
(message (raise-result-error 'who "pair?" 5))

;; Run-time errors have their kinds.
(kind (quotient 1 0))
(kind (vector-ref (vector) 0))
(kind ((car (list (lambda (x) x)))))
(kind (5 5))
(kind (letrec ([a (lambda () b)] [b (a)]) b))
(kind (shift-at (make-continuation-prompt-tag) k 1))
(kind ((let/ec k k) 1))
(kind (raise-user-error "stop"))
(kind (error "stop"))

;; A handler runs outside its own form, and an exception keeps its identity.
(with-handlers ([symbol? (lambda (e) (list 'outer e))])
  (with-handlers ([number? (lambda (e) (raise 'again))] [symbol? values]) (raise 1)))
(let ([seen #f])
  (with-handlers ([exn? (lambda (e) (eq? e seen))])
    (with-handlers ([(lambda (e) (set! seen e) #f) void]) (car 0))))
(call-with-values (lambda () (with-handlers ([void (lambda (e) (values e 2))]) (raise 1)))
                  list)
(with-handlers ([not (lambda (e) 'false)]) (raise #f))

(struct exn:fail:mine exn:fail (code))
(with-handlers ([exn:fail? exn:fail:mine-code])
  (raise (exn:fail:mine "mine" (current-continuation-marks) 7)))
(with-handlers ([values values]) (error "shown"))

;; What a low-level handler returns goes to the next.
(with-handlers ([number? values])
  (call-with-exception-handler add1 (lambda () (raise 1))))
(let/ec return (call-with-exception-handler return (lambda () (+ 1 (raise 'out)))))

;; A raise leaves deep native calls, and the heap is intact afterwards.
(define (descend n) (if (= n 0) (car n) (cons n (descend (- n 1)))))
(for/list ([n '(0 10 2000)]) (list (kind (reset (descend n))) (make-vector 2 n)))
