;; racket/generator. Generators have a prompt tag of their own, so a `yield`
;; reaches the nearest one through any of the program's delimiters.

(%module racket/generator)

(define %yield-tag (make-continuation-prompt-tag 'yield))

(struct %yielded (resume results))

;; Nearly every yield has one value, which needs no call to the runtime.
(define-syntax-rule (%give expression)
  (let ([results expression])
    (if (and (pair? results) (null? (cdr results)))
        (car results)
        (%list->values results))))

(define (yield . results)
  (unless (continuation-prompt-available? %yield-tag)
    (error 'yield "must be called in the context of a generator"))
  (%give (shift0-at %yield-tag k (%yielded k results))))

;; Given this, which no program can name, a generator gives its state.
(define-syntax-rule (%state-request) '#(generator-state))

(define (%make-generator start)
  (define state 'fresh)
  (define results '())
  (define (resume arguments)
    (reset0-at %yield-tag
      (call-with-values
       ;; As in Racket, the body keeps the parameters of its first caller.
       (lambda () (%with-parameters (%current-parameters) (%apply start arguments)))
       list)))
  (define (refuse problem) (raise-arguments-error 'generator problem "generator" generator))
  (define (go-on arguments)
    (let ([step resume])
      (set! state 'running)
      ;; It holds what was live at the last yield, however long ago that was.
      (set! resume #f)
      (let ([outcome (step arguments)])
        (cond [(%yielded? outcome)
               (set! state 'suspended)
               (set! resume (%yielded-resume outcome))
               (%give (%yielded-results outcome))]
              [else
               (set! state 'done)
               (set! resume #f)
               (set! results outcome)
               (%list->values outcome)]))))
  (define generator
    (%as-generator
     (lambda arguments
       (cond [(and (pair? arguments) (eq? (car arguments) (%state-request))) state]
             [(eq? state 'running) (refuse "cannot call a running generator")]
             [(not (eq? state 'done)) (go-on arguments)]
             [(null? arguments) (%list->values results)]
             [else (refuse "cannot send a value to a done generator")]))))
  generator)

(define-syntax-rule (generator formals body0 body ...)
  (%make-generator (lambda formals body0 body ...)))

(define-syntax-rule (infinite-generator body0 body ...)
  (generator () (let loop () body0 body ... (loop))))

(define (generator? value) (%generator? value))

(define (generator-state generator)
  (%expect 'generator-state generator? generator)
  (generator (%state-request)))

(define-syntax in-generator
  (syntax-rules ()
    [(_ #:arity count body ...) (in-generator body ...)]
    [(_ body0 body ...) (%in-generator (lambda () body0 body ...))]))

(define (%in-generator body)
  (let ([next (generator () (body) (%no-more))])
    (%produced (lambda () next) %no-more?)))

(define (sequence->generator sequence)
  (generator () (for ([element sequence]) (yield element))))

(define (sequence->repeated-generator sequence)
  (sequence->generator (in-cycle sequence)))
