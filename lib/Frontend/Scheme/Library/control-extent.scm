;; What lasts for a dynamic extent: winders and parameters. Both are frames, so
;; a continuation takes them along.

(define (dynamic-wind before thunk after)
  (before)
  (begin0
    (%with-frame '%wind (%record before after) (thunk))
    (after)))

;; A jump runs these on the frames outside the winder, so they see the parameters of
;; wherever a continuation has brought it.
(define-syntax-rule (%wind-in! winder) ((%slot winder 0)))
(define-syntax-rule (%wind-out! winder) ((%slot winder 1)))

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
    (%argument-error 'make-parameter "(or/c (procedure-arity-includes/c 1) #f)" guard))
  (%parameter-over (%cell #f initial) guard))

;; Given this, which no program can name, a parameter gives its cell and guard.
(define-syntax-rule (%parts-request) '#(parameter-parts))

(define (%parameter-over first guard)
  (let ([parameter-procedure
         (%as-parameter
          (case-lambda
            [() (%cell-value (%find-cell first))]
            [(value)
             (if (eq? value (%parts-request))
                 (cons first guard)
                 (let ([value (if guard (guard value) value)])
                   (%set-slot! (%find-cell first) 1 value)
                   (void)))]))])
    parameter-procedure))

(define (make-derived-parameter parameter guard wrap)
  (%expect 'make-derived-parameter parameter? parameter)
  (let* ([parts (parameter (%parts-request))]
         [both (if (cdr parts) (lambda (value) ((cdr parts) (guard value))) guard)]
         [setter (%parameter-over (car parts) both)]
         [parameter-procedure
          (%as-parameter (case-lambda [() (wrap (parameter))] [(value) (setter value)]))])
    parameter-procedure))

(define (parameter? value) (%parameter? value))

(define-syntax-rule (%current-parameters)
  (let ([top (%top-frame)]) (if (null? top) '() (%frame-parameters top))))

(define (%find-cell first)
  (let loop ([cells (if (%cell-key first) (%current-parameters) '())])
    (cond
      [(null? cells) first]
      [(eq? (%cell-key (car cells)) first) (car cells)]
      [else (loop (cdr cells))])))

(define (%bind-parameter cells parameter value)
  (define (without key cells)
    (cond
      [(null? cells) cells]
      [(eq? (%cell-key (car cells)) key) (cdr cells)]
      [else (cons (car cells) (without key (cdr cells)))]))
  (unless (parameter? parameter) (%argument-error 'parameterize "parameter?" parameter))
  (let* ([parts (parameter (%parts-request))] [first (car parts)] [guard (cdr parts)])
    (%set-slot! first 0 #t)
    (cons (%cell first (if guard (guard value) value)) (without first cells))))

;; One in tail position of another replaces it.
(define (%push-parameters! outside cells)
  (let ([top (%frames)])
    (%set-frames!
     (if (and (%identity? outside) (eq? (%frame-tag top) '%parameters))
         (%frame '%parameters #f (%frame-outside top) (%frame-next top) cells)
         (%frame '%parameters #f outside top cells)))))

(define-syntax-rule (%with-parameters parameters body ...)
  (let ([cells parameters])
    (%segment outside (%push-parameters! outside cells) (let () body ...))))

(define-syntax-rule (parameterize ([parameter value] ...) body0 body ...)
  (%with-parameters (%bind-parameters (%current-parameters) [parameter value] ...)
    body0 body ...))

;; Every operand is evaluated before any guard runs.
(define-syntax %bind-parameters
  (syntax-rules ()
    [(_ cells) cells]
    [(_ cells [parameter value] more ...)
     (let ([p parameter] [v value])
       (%bind-parameters (%bind-parameter cells p v) more ...))]))

(define-syntax-rule (parameterize* (binding ...) body0 body ...)
  (%nest parameterize (binding ...) (let () body0 body ...)))

(define-syntax-rule (%parameterization-type) '#(parameterization 1 #f #f))

(define (current-parameterization) (%record (%parameterization-type) (%current-parameters)))

(define (parameterization? value)
  (and (%record? value) (eq? (%slot value 0) (%parameterization-type))))

(define (call-with-parameterization chosen thunk)
  (%expect 'call-with-parameterization parameterization? chosen)
  (%with-parameters (%slot chosen 1) (thunk)))

(%module r7rs)

;; Here the converter sees the initial value too.
(%export make-parameter %r7rs-make-parameter)

(define (%r7rs-make-parameter initial [converter #f])
  (make-parameter (if converter (converter initial) initial) converter))
