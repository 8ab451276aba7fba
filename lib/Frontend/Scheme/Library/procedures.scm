;; Checking arguments, and the procedures on booleans, symbols and procedures.
;;
;; A procedure that shares a primitive's name supplies its other arities: a call
;; with the primitive's own number of arguments is the primitive.

(define-syntax %expect
  (syntax-rules ()
    [(_ who test? value) (%expect who test? value 'test?)]
    [(_ who test? value expected)
     (unless (test? value) (%argument-error who expected value))]))

(define-syntax-rule (%checked who test? value) (begin (%expect who test? value) value))

;; A procedure of any number of arguments, which `binary` combines from the left.
(define-syntax-rule (%define-fold name binary clause ...)
  (define name
    (case-lambda
      clause ...
      [(a b) (binary a b)]
      [(a b c) (binary (binary a b) c)]
      [(a b . more)
       (let loop ([result (binary a b)] [more more])
         (if (pair? more) (loop (binary result (car more)) (cdr more)) result))])))

;; Whether each argument is `related?` to the next. All of them are checked.
(define-syntax-rule (%define-chain name (a b) related?)
  (define name
    (case-lambda
      [(a b) related?]
      [(only) (name only only) #t]
      [(first . more)
       (let loop ([holds? #t] [first first] [more more])
         (if (null? more)
             holds?
             (loop (and (name first (car more)) holds?) (car more) (cdr more))))])))

;;; Constants and booleans

(define (void . ignored) (void))
(define (void? value) (eq? value (void)))
(define (boolean? value) (or (eq? value #t) (eq? value #f)))

(%module racket/bool)

(define true #t)
(define false #f)
(define (false? value) (eq? value #f))
(define (xor a b) (if a (and (not b) a) b))
(define-syntax-rule (nand test ...) (not (and test ...)))
(define-syntax-rule (nor test ...) (not (or test ...)))
(define-syntax-rule (implies premise conclusion) (if premise conclusion #t))

(%define-chain boolean=? (a b)
  (begin (%expect 'boolean=? boolean? a) (%expect 'boolean=? boolean? b) (eq? a b)))

(%define-chain symbol=? (a b)
  (begin (%expect 'symbol=? symbol? a) (%expect 'symbol=? symbol? b) (eq? a b)))

;;; Symbols and keywords

(%module racket/base)

(define (gensym [base "g"]) (gensym base))

(%define-chain symbol<? (a b)
  (begin (%expect 'symbol<? symbol? a)
         (%expect 'symbol<? symbol? b)
         (string<? (symbol->string a) (symbol->string b))))

(%define-chain keyword<? (a b)
  (begin (%expect 'keyword<? keyword? a)
         (%expect 'keyword<? keyword? b)
         (string<? (keyword->string a) (keyword->string b))))

;;; Composition

(define-syntax-rule (%define-composition name (outer result) call)
  (define name
    (case-lambda
      [() values]
      [(only) (%expect 'name procedure? only) only]
      [(outer inner)
       (%expect 'name procedure? outer)
       (%expect 'name procedure? inner)
       (let ([composed
              (case-lambda
                [(value) (let-syntax ([result (syntax-rules () [(_) (inner value)])]) call)]
                [arguments
                 (let-syntax ([result (syntax-rules () [(_) (apply inner arguments)])])
                   call)])])
         composed)]
      [(first . more)
       (let loop ([first first] [more more])
         (if (null? more) (name first) (name first (loop (car more) (cdr more)))))])))

(%define-composition compose1 (outer result) (outer (result)))
(%define-composition compose (outer result) (call-with-values (lambda () (result)) outer))

(define (keyword-apply procedure keywords keyword-values first . more)
  (let ([arguments (apply list* first more)])
    (if (null? keywords)
        (apply procedure arguments)
        (%call-with-keywords procedure (map cons keywords keyword-values) arguments))))

;; The primitive gives a continuation a name, and Racket gives it none.
(%export object-name %object-name)
(define (%object-name value)
  (if (continuation-prompt-tag? value)
      (%tag-name value)
      (and (not (%continuation? value)) (object-name value))))

;;; Arity. Bit n of a mask says that n arguments are accepted.

(struct arity-at-least (value) #:transparent #:extra-constructor-name make-arity-at-least)

(define (procedure-arity-mask procedure)
  (%arity-mask (%checked 'procedure-arity-mask procedure? procedure)))

(define (procedure-arity-includes? procedure count [keywords-ok? #f])
  (%expect 'procedure-arity-includes? procedure? procedure)
  (%expect 'procedure-arity-includes? exact-nonnegative-integer? count)
  (bitwise-bit-set? (%arity-mask procedure) count))

(define (procedure-arity procedure)
  (%expect 'procedure-arity procedure? procedure)
  (let ([counts (let loop ([mask (%arity-mask procedure)] [count 0])
                  (cond [(= mask 0) '()]
                        [(= mask -1) (list (arity-at-least count))]
                        [else (let ([more (loop (arithmetic-shift mask -1) (+ count 1))])
                                (if (odd? mask) (cons count more) more))]))])
    (if (= (length counts) 1) (car counts) counts)))

(%module racket/function)

;; The first application waits unless it gives all that the procedure can take. A
;; later one waits only until there are enough.
(define (%curried procedure given is-first? join)
  (let ([curried
         (lambda more
           (let* ([arguments (join given more)]
                  [mask (arithmetic-shift (%arity-mask procedure) (- (length arguments)))])
             (if (or (<= 0 mask 1) (and (odd? mask) (not is-first?)))
                 (apply procedure arguments)
                 (%curried procedure arguments #f join))))])
    curried))

(define-syntax-rule (%define-curry name join)
  (define (name procedure . arguments)
    (%expect 'name procedure? procedure)
    (let ([curried (%curried procedure '() #t join)])
      (if (null? arguments) curried (apply curried arguments)))))

(%define-curry curry (lambda (given more) (append given more)))
(%define-curry curryr (lambda (given more) (append more given)))

(define (identity value) value)
(define (const result) (let ([const (lambda ignored result)]) const))

(define-syntax-rule (thunk body0 body ...) (lambda () body0 body ...))
(define-syntax-rule (thunk* body0 body ...) (lambda ignored body0 body ...))

(define (negate test?)
  (%expect 'negate procedure? test?)
  (case-lambda
    [(value) (not (test? value))]
    [arguments (not (apply test? arguments))]))

(define (conjoin . tests)
  (for-each (lambda (test?) (%expect 'conjoin procedure? test?)) tests)
  (let ([conjoined (lambda arguments (andmap (lambda (test?) (apply test? arguments)) tests))])
    conjoined))

(define (disjoin . tests)
  (for-each (lambda (test?) (%expect 'disjoin procedure? test?)) tests)
  (let ([disjoined (lambda arguments (ormap (lambda (test?) (apply test? arguments)) tests))])
    disjoined))
