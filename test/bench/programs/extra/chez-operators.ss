;; What chez-prelude.ss lacks of Racket's operators. It comes after that file.

(define-syntax let/ec
  (syntax-rules () [(_ k e ...) (call/1cc (lambda (k) e ...))]))

(define-syntax with-handlers
  (syntax-rules ()
    [(_ ([test handler] ...) e ...)
     (guard (raised [(test raised) (handler raised)] ...) e ...)]))

;; Tagged prompts, after Dybvig, Peyton Jones and Sabry. An entry of `prompts`
;; pairs a tag, or #f for none, with the continuation outside it.
(define prompts '())

(define (make-continuation-prompt-tag) (list 'tag))
(define default-tag (make-continuation-prompt-tag))

(define (run-segment thunk)
  (on-empty (lambda ()
              (let* ([v (thunk)] [k (cdar prompts)])
                (set! prompts (cdr prompts))
                (k v)))))

(define segment-end #f)

(define (start-segment thunk)
  (run-segment (lambda () (call/cc (lambda (k) (set! segment-end k) (thunk))))))

;; In tail position of a segment, no prompt is pushed that would add nothing.
(define (under-prompt tag enter)
  (call/cc (lambda (k)
             (unless (and (eq? k segment-end) (or (not tag) (eq? tag (caar prompts))))
               (set! prompts (cons (cons tag k) prompts)))
             (enter))))

(define (capture tag delimiter receiver)
  (call/cc
   (lambda (k)
     (let cut ([crossed '()])
       (if (eq? (caar prompts) tag)
           (start-segment
            (lambda ()
              (receiver (lambda (v)
                          (under-prompt delimiter
                                        (lambda ()
                                          (set! prompts (fold-left xcons prompts crossed))
                                          (k v)))))))
           (let ([entry (car prompts)])
             (set! prompts (cdr prompts))
             (cut (cons entry crossed))))))))

(define (xcons rest first) (cons first rest))

(define-syntax reset-at
  (syntax-rules ()
    [(_ tag e ...) (under-prompt tag (lambda () (start-segment (lambda () e ...))))]))
(define-syntax shift-at
  (syntax-rules () [(_ tag k e ...) (capture tag tag (lambda (k) e ...))]))
(define-syntax prompt
  (syntax-rules () [(_ e ...) (reset-at default-tag e ...)]))
(define-syntax control
  (syntax-rules () [(_ k e ...) (capture default-tag #f (lambda (k) e ...))]))
