;; What lasts for a dynamic extent: winders and parameters. Both are frames, so
;; a continuation takes them along.

(define (dynamic-wind before thunk after)
  (before)
  (let ([parameters (%current-parameters)])
    (begin0
      (%with-frame '%wind
                   (%winder (%under-parameters parameters before)
                            (%under-parameters parameters after))
        (thunk))
      (after))))

;; A winder sees the parameters of its `dynamic-wind`, wherever a jump runs it.
(define (%under-parameters parameters thunk)
  (lambda ()
    (if (eq? parameters (%current-parameters))
        (thunk)
        (%with-frame '%parameters parameters (thunk)))))

;;; Parameters
;;
;; A parameterization is a list of cells, with at most one for each parameter.
;; As in Racket a frame holds all of it, not only what its `parameterize` added.

(define-syntax-rule (%cell key value) (%record key value))
(define-syntax-rule (%cell-key cell) (%slot cell 0))
(define-syntax-rule (%cell-value cell) (%slot cell 1))

;; The cell that a parameter starts with is the key of its others. Its own key
;; says whether there have been any, which spares most lookups the search.
(define (make-parameter initial [guard #f] [name #f])
  (unless (or (not guard) (procedure? guard))
    (raise-argument-error 'make-parameter "(or/c (procedure-arity-includes/c 1) #f)"
                          guard))
  (let* ([first (%cell #f initial)]
         [parameter-procedure
          (lambda arguments
            (cond
              [(null? arguments) (%cell-value (%find-cell first))]
              [(null? (cdr arguments))
               (let ([value (if guard (guard (car arguments)) (car arguments))])
                 (%set-slot! (%find-cell first) 1 value)
                 (void))]
              [(eq? (car arguments) '%bind)
               (let ([value (car (cdr arguments))])
                 (%set-slot! first 0 #t)
                 (%cell first (if guard (guard value) value)))]
              [else (%arity-error 'parameter-procedure arguments 0 1)]))])
    parameter-procedure))

(define (parameter? value)
  (and (procedure? value) (eq? (object-name value) 'parameter-procedure)))

(define (%current-parameters)
  (let loop ([frame (%frames)])
    (cond
      [(null? frame) '()]
      [(eq? (%frame-tag frame) '%parameters) (%frame-data frame)]
      [else (loop (%frame-next frame))])))

(define (%find-cell first)
  (let loop ([cells (if (%cell-key first) (%current-parameters) '())])
    (cond
      [(null? cells) first]
      [(eq? (%cell-key (car cells)) first) (car cells)]
      [else (loop (cdr cells))])))

;; `bindings` pairs parameters with their values.
(define (%extend-parameters cells bindings)
  (define (without key cells)
    (cond
      [(null? cells) cells]
      [(eq? (%cell-key (car cells)) key) (cdr cells)]
      [else (cons (car cells) (without key (cdr cells)))]))
  (cond
    [(null? bindings) cells]
    [(parameter? (car (car bindings)))
     (let ([cell ((car (car bindings)) '%bind (cdr (car bindings)))])
       (%extend-parameters (cons cell (without (%cell-key cell) cells))
                           (cdr bindings)))]
    [else (raise-argument-error 'parameterize "parameter?" (car (car bindings)))]))

;; One in tail position of another replaces it.
(define (%push-parameters! outside cells)
  (let ([top (%frames)])
    (if (and (%identity? outside) (eq? (%frame-tag top) '%parameters))
        (%set-frames! (%frame '%parameters cells (%frame-outside top) (%frame-next top)))
        (%push-frame! '%parameters cells outside))))

(define-syntax-rule (parameterize ([parameter value] ...) body0 body ...)
  (let ([cells (%extend-parameters (%current-parameters)
                                   (list (cons parameter value) ...))])
    (%segment outside (%push-parameters! outside cells) (let () body0 body ...))))

(define-syntax-rule (parameterize* (binding ...) body0 body ...)
  (%nest parameterize (binding ...) (let () body0 body ...)))

(%module r7rs)

;; Here the converter sees the initial value too.
(%export make-parameter %r7rs-make-parameter)

(define (%r7rs-make-parameter initial [converter #f])
  (make-parameter (if converter (converter initial) initial) converter))
