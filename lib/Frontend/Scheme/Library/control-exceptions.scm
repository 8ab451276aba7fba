;; Raising and handling. A raise is no capture: it unwinds to `%run-frames`,
;; which finds the handler among the frames. So code that may fail stays in
;; direct style, and a fault needs no `exn` until a handler looks at it.

(struct exn (message continuation-marks)
  #:transparent #:extra-constructor-name make-exn)
(struct exn:break exn (continuation)
  #:transparent #:extra-constructor-name make-exn:break)
(struct exn:fail exn () #:transparent #:extra-constructor-name make-exn:fail)
(struct exn:fail:contract exn:fail ()
  #:transparent #:extra-constructor-name make-exn:fail:contract)
(struct exn:fail:contract:arity exn:fail:contract ()
  #:transparent #:extra-constructor-name make-exn:fail:contract:arity)
(struct exn:fail:contract:continuation exn:fail:contract ()
  #:transparent #:extra-constructor-name make-exn:fail:contract:continuation)
(struct exn:fail:contract:divide-by-zero exn:fail:contract ()
  #:transparent #:extra-constructor-name make-exn:fail:contract:divide-by-zero)
(struct exn:fail:contract:variable exn:fail:contract (id)
  #:transparent #:extra-constructor-name make-exn:fail:contract:variable)
(struct exn:fail:filesystem exn:fail ()
  #:transparent #:extra-constructor-name make-exn:fail:filesystem)
(struct exn:fail:filesystem:exists exn:fail:filesystem ()
  #:transparent #:extra-constructor-name make-exn:fail:filesystem:exists)
(struct exn:fail:read exn:fail (srclocs)
  #:transparent #:extra-constructor-name make-exn:fail:read)
(struct exn:fail:unsupported exn:fail ()
  #:transparent #:extra-constructor-name make-exn:fail:unsupported)
(struct exn:fail:user exn:fail ()
  #:transparent #:extra-constructor-name make-exn:fail:user)

;; There are no continuation marks, so a set of them is empty.
(define-syntax-rule (%mark-set-type) '#(continuation-mark-set 0 #f #f))

(define (current-continuation-marks) (%record (%mark-set-type)))

(define (continuation-mark-set? value)
  (and (%record? value) (eq? (%slot value 0) (%mark-set-type))))

;;; Raising

(define (raise value [barrier? #t])
  (if (null? (%top-frame))
      (%fault 'exn:fail (%describe-raised value))
      (%unwind (vector %describe-raised value (%site)))))

(define (%describe-raised value)
  (if (exn? value) (exn-message value) (format "uncaught exception: ~e" value)))

;; Returns what `signal` raised. A fault becomes an `exn` the first time.
(define (%signal-value signal)
  (when (symbol? (%slot signal 0))
    (%set-slot! signal 1 (%make-exception (%slot signal 0) (%slot signal 1)))
    (%set-slot! signal 0 %describe-raised))
  (%slot signal 1))

(define (%make-exception kind message)
  (let ([marks (current-continuation-marks)])
    (case kind
      [(exn:fail:contract) (exn:fail:contract message marks)]
      [(exn:fail:contract:arity) (exn:fail:contract:arity message marks)]
      [(exn:fail:contract:continuation) (exn:fail:contract:continuation message marks)]
      [(exn:fail:contract:divide-by-zero)
       (exn:fail:contract:divide-by-zero message marks)]
      [(exn:fail:contract:variable) (exn:fail:contract:variable message marks #f)]
      [(exn:fail:filesystem) (exn:fail:filesystem message marks)]
      [(exn:fail:read) (exn:fail:read message marks '())]
      [(exn:fail:unsupported) (exn:fail:unsupported message marks)]
      [(exn:fail:user) (exn:fail:user message marks)]
      [else (exn:fail message marks)])))

;;; Handling

(define-syntax-rule (with-handlers ([predicate handler] ...) body0 body ...)
  (%with-frame '%catch (%catcher (list (cons predicate handler) ...)) body0 body ...))

;; The two differ only about breaks.
(%export with-handlers* with-handlers)

(define ((%catcher clauses) signal)
  (let ([value (%signal-value signal)])
    (let try ([clauses clauses])
      (cond
        [(null? clauses) (%unwind signal)]
        [((car (car clauses)) value) ((cdr (car clauses)) value)]
        [else (try (cdr clauses))]))))

;; What the handler returns goes to the next one. What it raises is not handled.
(define (call-with-exception-handler handler thunk)
  (%with-frame '%handler
               (lambda (signal)
                 (raise (%with-frame '%handler %end-with-signal
                          (handler (%signal-value signal)))))
    (thunk)))

(%module r7rs)

(%export error %r7rs-error)

(struct %error-object exn:fail (text irritants))

;; Both (error "text" irritant ...) and Racket's (error 'who "format" ...) occur.
(define (%r7rs-error message . irritants)
  (if (string? message)
      (raise (%error-object (%error-message 'error message irritants)
                            (current-continuation-marks) message irritants))
      (%apply error message irritants)))

(define error-object? exn:fail?)
(define error? exn:fail?)
(define read-error? exn:fail:read?)
(define file-error? exn:fail:filesystem?)

(define (error-object-message error)
  (if (%error-object? error) (%error-object-text error) (exn-message error)))

(define (error-object-irritants error)
  (if (%error-object? error) (%error-object-irritants error) '()))

(define (with-exception-handler handler thunk)
  (%with-frame '%handler
               (lambda (signal)
                 (begin0
                   (handler (%signal-value signal))
                   (when (%slot signal 2)
                     (%fault 'exn:fail:contract
                             "raise: the handler returned, and the exception is not continuable"))))
    (thunk)))

;; A signal with no site says that the handler may return.
(define (raise-continuable value)
  (%call-handler (vector %describe-raised value #f) (lambda () (raise value))))

(define-syntax-rule (guard (variable clause ...) body0 body ...)
  (%with-frame '%catch
               (lambda (signal)
                 (let ([variable (%signal-value signal)])
                   (%guard-clauses signal clause ...)))
    body0 body ...))

(define-syntax %guard-clauses
  (syntax-rules (else)
    [(_ signal clause ... [else . body]) (cond clause ... [else . body])]
    [(_ signal clause ...) (cond clause ... [else (%unwind signal)])]))
