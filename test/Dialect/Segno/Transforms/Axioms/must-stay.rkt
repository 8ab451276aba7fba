#lang racket/base
; Each form would print otherwise if an axiom fired outside its own calculus.
(require racket/control)

(define (note x) (display x) (display " ") x)
(define (opaque f) (vector-ref (vector f) (random 1)))

; Kameyama, §5.1: βlift does not cross a reset.
(+ 1 (reset (+ 2 (reset (let ([x ((opaque (lambda () (shift k 8))))]) x)))))

; S-elim: the shift puts back a plain reset, which shift0 cannot remove.
(reset0 (cons 1 (reset0 (shift k (k 0)) (shift0 a (shift0 b 'gone)))))
; S-elim: the shift's body runs outside the winder, parameter and handler.
(reset (dynamic-wind (lambda () (note 'in))
                     (lambda () (shift k (k (note 'body))))
                     (lambda () (note 'out))))
(define p (make-parameter 'outer))
(reset (parameterize ([p 'inner]) (shift k (k (p)))))
(with-handlers ([symbol? (lambda (e) 'outer)])
  (reset (with-handlers ([symbol? (lambda (e) 'inner)])
           (shift k (k (raise 'up))))))
; S-elim: so it does outside a tagged prompt.
(define tag (make-continuation-prompt-tag))
(reset-at tag (cons 'a (reset (cons 'b (reset-at tag (shift k (k (shift-at tag j 0))))))))

; control-elim holds, but only for a value: the operand runs outside the context.
(prompt (+ 1 (control k (k 1))))
(prompt (+ 1 (control k (k (control j 5)))))
; control0 takes its delimiter away.
(reset0 (cons 1 (reset0 (control0 k (k 0)) (shift0 j 'short))))

; reset0 is not idempotent, and shift0 never removes a plain reset.
(define (twice) (shift0 a (shift0 b 'far)))
(reset0 (cons 1 (reset0 (reset0 ((opaque twice))))))
(reset0 (cons 1 (reset ((opaque twice)))))

; C-current: control moves the body into another context, which the jump drops.
(prompt (list (call/cc (lambda (k) (control j (cons 'moved (j 0))) (k 'jump)))))
; C-current: a jump under a reset runs the captured context there.
(reset (+ 1 (call/cc (lambda (k) (* 10 (reset (k 2)))))))
; C-tail: what comes first may be resumed twice, but an escape is then stale.
(reset (let/ec k (k (shift j (list (j 1) (j 2))))))
; C-lift: the winder must run when the jump leaves it.
(reset (let ([x (call/cc (lambda (k) (dynamic-wind void (lambda () (k 1))
                                                   (lambda () (note 'left)))))])
         (note x)
         (shift dropped 'end)))

; ηv: a program can ask a function its identity, its arity, and what it is.
(let ([f (opaque car)]) (eq? f (lambda (x) (f x))))
(let ([f (opaque 5)]) (procedure? (lambda (x) (f x))))
(let ([f (opaque list)])
  (with-handlers ([exn:fail:contract:arity? (lambda (e) 'arity)])
    ((opaque (lambda (x) (f x))) 1 2)))

; S-lift: a continuation takes any number of values, which a lambda does not.
(reset (call-with-values (lambda () (shift k (k 1 2))) list))
(reset (call-with-values (lambda () (shift k ((opaque k)))) list))

; Effects and errors keep their order and number.
(reset (note 1) (shift k (note 2) (k 0) (k 0)) (note 3))
(let ([x 1]) (reset (set! x (* x 2)) (shift k (k 0) (k 0)) (set! x (+ x 1))) x)
(with-handlers ([exn:fail? (lambda (e) 'failed)]) (car (opaque 1)) 'skipped)
; A reset that is merged or removed leaves a tagged one in sight.
(reset-at tag (continuation-prompt-available? tag))
