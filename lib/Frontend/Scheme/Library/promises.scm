;; Promises. A chain of `lazy` promises comes to share one outcome, so that it is
;; forced in constant space, as in SRFI 45.

(%module racket/promise)

(struct %promise (outcome) #:mutable)
(struct %outcome (done? content) #:mutable)

(define (%make-promise done? content) (%promise (%outcome done? content)))

(define (promise? value) (%promise? value))

;; The thunk of an unforced promise gives another promise.
(define-syntax-rule (delay body0 body ...)
  (%make-promise #f (lambda () (%make-promise #t (%pack (let () body0 body ...))))))

(define-syntax-rule (lazy body0 body ...)
  (%make-promise #f (lambda () (%as-promise (let () body0 body ...)))))

(define (%as-promise value)
  (if (%promise? value) value (%make-promise #t value)))

(define (promise-forced? promise) (%outcome-done? (%promise-outcome promise)))

;; A thunk can return more than once: through a continuation, or by forcing its own
;; promise. In Racket the last outcome stands, and in R7RS the first.
(define-syntax-rule (%define-force force keeps-first?)
  (define (force promise)
    (cond [(not (%promise? promise)) promise]
          [(promise-forced? promise) (%unpack (%outcome-content (%promise-outcome promise)))]
          [else
           (let ([next ((%outcome-content (%promise-outcome promise)))])
             (unless (and keeps-first? (promise-forced? promise))
               (%follow! (%promise-outcome promise) next))
             (force promise))])))

(define (%follow! outcome next)
  (set-%outcome-done?! outcome (promise-forced? next))
  (set-%outcome-content! outcome (%outcome-content (%promise-outcome next)))
  (unless (promise-forced? next) (set-%promise-outcome! next outcome)))

(%define-force force #f)

(%module r7rs)

(%define-force %r7rs-force #t)
(%export force %r7rs-force)
(%export delay-force lazy)
(%export make-promise %as-promise)
