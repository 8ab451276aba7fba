;; Keyword arguments that travel through an unknown callee. They come before the
;; other arguments, as one object that holds (keyword . value) pairs.

(struct %keyword-arguments (pairs))

(define (%call-with-keywords procedure pairs arguments)
  (cond [(%keyword-procedure? procedure)
         (%apply procedure (%keyword-arguments pairs) arguments)]
        [(procedure? procedure)
         (%keyword-error "procedure does not accept keyword arguments"
                         (object-name procedure) #f #f arguments pairs)]
        [else (procedure)]))

;; Puts a value for each keyword of `signature`, which lists
;; (keyword . required?), before the other arguments.
(define (%bind-keywords name signature arguments)
  (define has-keywords (and (pair? arguments) (%keyword-arguments? (car arguments))))
  (define pairs (if has-keywords (%keyword-arguments-pairs (car arguments)) '()))
  (define positional (if has-keywords (cdr arguments) arguments))
  (define bound
    (let loop ([signature signature])
      (cond [(null? signature) positional]
            [(assq (caar signature) pairs)
             => (lambda (pair) (cons (cdr pair) (loop (cdr signature))))]
            [(cdar signature)
             (%keyword-error "required keyword argument not supplied" name
                             "required" (caar signature) positional pairs)]
            [else (cons (%absent) (loop (cdr signature)))])))
  (let loop ([given pairs])
    (cond [(null? given) bound]
          [(assq (caar given) signature) (loop (cdr given))]
          [else
           (%keyword-error "procedure does not expect an argument with given keyword"
                           name "given" (caar given) positional pairs)])))

(define (%keyword-error problem name role keyword positional pairs)
  (define lines
    (append (map (lambda (value) (format "\n   ~v" value)) positional)
            (map (lambda (pair) (format "\n   ~s ~v" (car pair) (cdr pair))) pairs)))
  (%contract-fault "application: ~a\n  procedure: ~a~a~a~a" problem name
                   (if keyword (format "\n  ~a keyword: ~s" role keyword) "")
                   (if (null? lines) "" "\n  arguments...:")
                   (apply string-append lines)))
