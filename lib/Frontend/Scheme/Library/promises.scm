;; Promises. A chain of `lazy` promises comes to share one outcome, so that it is
;; forced in constant space, as in SRFI 45.

(%module racket/promise)

(struct %promise (outcome) #:mutable)

;; The state is #t if the content is the result. Otherwise the content is a thunk, and
;; the state is #f, or 'once if the thunk is to be let go as it starts.
(struct %outcome (state content) #:mutable)

(define (%make-promise state content) (%promise (%outcome state content)))

(define (promise? value) (%promise? value))

;; The thunk of an unforced promise gives another promise.
(define-syntax-rule (delay body0 body ...) (%delay #f (let () body0 body ...)))
(define-syntax-rule (lazy body0 body ...) (%lazy #f (let () body0 body ...)))

(define-syntax-rule (%delay state body)
  (%make-promise state (lambda () (%make-promise #t (%pack body)))))

(define-syntax-rule (%lazy state body) (%make-promise state (lambda () (%as-promise body))))

(define (%as-promise value)
  (if (%promise? value) value (%make-promise #t value)))

(define (promise-forced? promise) (eq? (%outcome-state (%promise-outcome promise)) #t))

(define (%run-thunk outcome)
  (let ([thunk (%outcome-content outcome)])
    (when (%outcome-state outcome) (set-%outcome-content! outcome %broken-delay))
    (thunk)))

(define (%broken-delay) (%fault 'exn:fail:contract "stream: reentrant or broken delay"))

;; A thunk can return more than once: through a continuation, or by forcing its own
;; promise. In Racket the last outcome stands, and in R7RS the first.
(define-syntax-rule (%define-force force keeps-first?)
  (define (force promise)
    (cond [(not (%promise? promise)) promise]
          [(promise-forced? promise) (%unpack (%outcome-content (%promise-outcome promise)))]
          [else
           (let ([next (%run-thunk (%promise-outcome promise))])
             (unless (and keeps-first? (promise-forced? promise))
               (%follow! (%promise-outcome promise) next))
             (force promise))])))

(define (%follow! outcome next)
  (set-%outcome-state! outcome (%outcome-state (%promise-outcome next)))
  (set-%outcome-content! outcome (%outcome-content (%promise-outcome next)))
  (unless (promise-forced? next) (set-%promise-outcome! next outcome)))

(%define-force force #f)

(%module r7rs)

(%define-force %r7rs-force #t)
(%export force %r7rs-force)
(%export delay-force lazy)
(%export make-promise %as-promise)
