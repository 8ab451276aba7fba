;; What `segno show` uses in place of the library's own definitions, so that the
;; program it prints has nothing that Racket lacks. See Expander/Listed.h.

;;; Forms that are printed as they were written

(define-syntax-rule (%listed/with-handlers ([test handler] ...) body ...)
  (%as-written (with-handlers ([(%operand test) (%operand handler)] ...) (%delayed body ...))))

(define-syntax-rule (%listed/with-handlers* ([test handler] ...) body ...)
  (%as-written (with-handlers* ([(%operand test) (%operand handler)] ...) (%delayed body ...))))

(define-syntax-rule (%listed/with-continuation-mark key value body)
  (%as-written (with-continuation-mark (%operand key) (%operand value) (%delayed body))))

(define-syntax-rule (%listed/parameterize ([parameter value] ...) body ...)
  (%as-written (parameterize ([(%operand parameter) (%operand value)] ...) (%delayed body ...))))

(define-syntax-rule (%listed/struct-copy name instance [field parent ... value] ...)
  (%as-written (struct-copy name (%operand instance) [field parent ... (%operand value)] ...)))

(define-syntax %listed/generator
  (syntax-rules ()
    [(_ () body ...) (%as-written (generator () (%delayed body ...)))]
    [(_ formals body ...)
     (%as-written (generator arguments (apply (%operand (lambda formals body ...)) arguments)))]))

(define-syntax %listed/in-generator
  (syntax-rules ()
    [(_ #:arity count body ...)
     (%as-written (in-generator #:arity (%operand count) (%delayed body ...)))]
    [(_ body ...) (%as-written (in-generator (%delayed body ...)))]))

(define-syntax %listed/stream-cons
  (syntax-rules ()
    [(_ first rest) (%as-written (stream-cons (%delayed first) (%delayed rest)))]
    [(_ . eager) (%unlisted stream-cons . eager)]))

(define-syntax-rule (%define-listed-body listed name)
  (define-syntax-rule (listed . body) (%as-written (name (%delayed . body)))))

(%define-listed-body %listed/delay delay)
(%define-listed-body %listed/lazy lazy)
(%define-listed-body %listed/stream-lazy stream-lazy)
(%define-listed-body %listed/time time)
(%define-listed-body %listed/test-begin test-begin)

(define-syntax-rule (%listed/test-case name body ...)
  (%as-written (test-case (%operand name) (%delayed body ... (void)))))

(define-syntax-rule (%define-listed-check listed name)
  (define-syntax-rule (listed operand (... ...))
    (%as-written (name (%delayed operand) (... ...)))))

(%define-listed-check %listed/check check)
(%define-listed-check %listed/check-= check-=)
(%define-listed-check %listed/check-eq? check-eq?)
(%define-listed-check %listed/check-equal? check-equal?)
(%define-listed-check %listed/check-eqv? check-eqv?)
(%define-listed-check %listed/check-exn check-exn)
(%define-listed-check %listed/check-false check-false)
(%define-listed-check %listed/check-not-eq? check-not-eq?)
(%define-listed-check %listed/check-not-equal? check-not-equal?)
(%define-listed-check %listed/check-not-eqv? check-not-eqv?)
(%define-listed-check %listed/check-not-exn check-not-exn)
(%define-listed-check %listed/check-not-false check-not-false)
(%define-listed-check %listed/check-pred check-pred)
(%define-listed-check %listed/check-true check-true)
(%define-listed-check %listed/check-within check-within)

;; These calls are not opened into a private primitive.
(define-syntax-rule (%listed/~a . arguments) ((%expression ~a) . arguments))
(define-syntax-rule (%listed/~s . arguments) ((%expression ~s) . arguments))
(define-syntax-rule (%listed/~v . arguments) ((%expression ~v) . arguments))

;; The operand of `values` is not in tail position, which marks can tell. A
;; binding that has a name stays wherever they could.
(define-syntax %listed/values
  (syntax-rules ()
    [(_ one) (let ([v one]) v)]
    [(_ . several) (%unlisted values . several)]))

(define-syntax-rule (%listed/%apply-contract name contract value)
  (%syntax-error "cannot show this as Racket: a listing has no contracts" contract))

;;; Control

(define-syntax-rule (%listed/%tag-key who tag) tag)

(define-syntax %listed/abort
  (syntax-rules ()
    [(_ value) (%abort (values value))]
    [(_ . results) (%abort (values . results))]))

(define-syntax %listed/call-with-current-continuation
  (syntax-rules ()
    [(_ receiver tag)
     (%as-written (call-with-current-continuation (%operand receiver) (%operand tag)))]
    [(_ . arguments) (%unlisted call-with-current-continuation . arguments)]))

(define-syntax %listed/%run
  (syntax-rules ()
    [(_ body handler) (%run body handler #:tag (default-continuation-prompt-tag))]
    [(_ . parts) (%unlisted %run . parts)]))

;;; match

(define-syntax-rule (%listed/%instance? name value) ((%struct-part name 0) value))

(define-syntax %listed/%no-match
  (syntax-rules ()
    [(_ who value) (%as-written (match (%operand value)))]
    [(_ who value ...) (%as-written (match* ((%operand value) ...)))]))

;;; Loops

(define-syntax-rule (%listed/%fold nested? ([name state start] ...) combine until result
                                   (clause ...) (body0 body ...))
  (let ([state start] ...)
    (%for (nested? ([name state] ...) combine (let ([name state] ...) result) (body0 body ...))
          until (let ([name state] ...) result) () (clause ...))))

;; A sequence of no known kind is walked as a stream.
(define-syntax %listed/%for-sequence
  (syntax-rules (in-range in-inclusive-range in-naturals in-list in-vector in-string in-value
                          range list quote)
    [(_ names (in-list items) then)
     (%for-join then (([all items]) [rest all (cdr rest)] (pair? rest) [names (car rest)]))]
    [(_ names (quote (item ...)) then) (%for-sequence names (in-list '(item ...)) then)]
    [(_ names (list . items) then) (%for-sequence names (in-list (list . items)) then)]
    [(_ names (range . bounds) then) (%for-sequence names (in-range . bounds) then)]
    [(_ names (in-range . bounds) then) (%unlisted %for-sequence names (in-range . bounds) then)]
    [(_ names (in-inclusive-range from to) then)
     (%unlisted %for-sequence names (in-inclusive-range from to) then)]
    [(_ names (in-naturals . from) then) (%unlisted %for-sequence names (in-naturals . from) then)]
    [(_ names (in-vector items) then) (%unlisted %for-sequence names (in-vector items) then)]
    [(_ names (in-string text) then) (%unlisted %for-sequence names (in-string text) then)]
    [(_ names (in-value value) then) (%unlisted %for-sequence names (in-value value) then)]
    [(_ names sequence then)
     (%for-join then (([all (sequence->stream sequence)]) [rest all (stream-rest rest)]
                      (not (stream-empty? rest)) [names (stream-first rest)]))]))

(define-syntax-rule (%listed/%check-natural start) start)

(define-syntax-rule (%define-listed-set listed convert collect)
  (define-syntax-rule (listed . loop) (convert (collect . loop))))

(%define-listed-set %listed/for/set list->set for/list)
(%define-listed-set %listed/for*/set list->set for*/list)
(%define-listed-set %listed/for/seteq list->seteq for/list)
(%define-listed-set %listed/for*/seteq list->seteq for*/list)
(%define-listed-set %listed/for/seteqv list->seteqv for/list)
(%define-listed-set %listed/for*/seteqv list->seteqv for*/list)
(%define-listed-set %listed/for/mutable-set list->mutable-set for/list)
(%define-listed-set %listed/for*/mutable-set list->mutable-set for*/list)
(%define-listed-set %listed/for/mutable-seteq list->mutable-seteq for/list)
(%define-listed-set %listed/for*/mutable-seteq list->mutable-seteq for*/list)
(%define-listed-set %listed/for/mutable-seteqv list->mutable-seteqv for/list)
(%define-listed-set %listed/for*/mutable-seteqv list->mutable-seteqv for*/list)

;;; In what comes along
;;
;; It does not check its arguments, and a fault in it is a plain error.

(define-syntax-rule (%listed/%expect . check) (void))
(define-syntax-rule (%listed/%check-list who items) (length items))
(define-syntax-rule (%listed/%slot items index) (vector-ref items index))
(define-syntax-rule (%listed/%set-slot! items index value) (vector-set! items index value))
(define-syntax-rule (%listed/%reversed items) (reverse items))
(define-syntax-rule (%listed/%reverse-onto items tail) (append (reverse items) tail))
(define-syntax-rule (%listed/%arity-mask procedure) (procedure-arity-mask procedure))
(define-syntax-rule (%listed/%fault kind message) (error message))
(define-syntax-rule (%listed/%contract-fault . message) (error (format . message)))
(define-syntax-rule (%listed/%argument-error who expected value)
  (raise-argument-error who (~a expected) value))

(define (%along/call-with-current-continuation receiver) (%callcc k (receiver k)))

(define (%along/%object-name value) (object-name value))

(define (%along/%output) (current-output-port))

;; Another system's printer would be most of a listing, so Racket's spells the values.
(define (%along/%spell value style write?) (format (if write? "~s" "~a") value))
(define (%along/%spell-flonum number style) (number->string number))

(define (%along/abort . results) (%abort (%pack (apply values results))))

(define (%along/call-with-values producer consumer)
  (apply consumer (%values->list (%pack (producer)))))

;; Defines a procedure over one list or more. In `body`, (call extra ...) applies
;; the procedure to their first elements, and (next state ...) goes on with their rests.
(define-syntax-rule (%define-along along name (state ...) (items call next) body)
  (define along
    (case-lambda
      [(f state ... items)
       (let-syntax ([call (syntax-rules () [(_ . extras) (f (car items) . extras)])]
                    [next (syntax-rules ()
                            [(_ new (... ...)) (name f new (... ...) (cdr items))])])
         body)]
      [(f state ... items . others)
       (let loop ([state state] ... [items items] [others others])
         (let-syntax ([call (syntax-rules ()
                              [(_ . extras)
                               (apply f (car items) (%cars others (list . extras)))])]
                      [next (syntax-rules ()
                              [(_ new (... ...))
                               (loop new (... ...) (cdr items) (%cdrs others))])])
           body))])))

(%define-along %along/map map () (items call next)
  (if (null? items) '() (cons (call) (next))))

(%define-along %along/for-each for-each () (items call next)
  (unless (null? items) (call) (next)))

(%define-along %along/andmap andmap () (items call next)
  (cond [(null? items) #t] [(null? (cdr items)) (call)] [else (and (call) (next))]))

(%define-along %along/ormap ormap () (items call next)
  (cond [(null? items) #f] [(null? (cdr items)) (call)] [else (or (call) (next))]))

(%define-along %along/foldl foldl (result) (items call next)
  (if (null? items) result (next (call result))))

(%define-along %along/foldr foldr (result) (items call next)
  (if (null? items) result (call (next result))))

(define (%along/filter keep? items)
  (cond [(null? items) '()]
        [(keep? (car items)) (cons (car items) (filter keep? (cdr items)))]
        [else (filter keep? (cdr items))]))

(define (%along/sort items less? #:key [key #f] #:cache-keys? [cache-keys? #f])
  (define (merge left right)
    (cond [(null? left) right]
          [(null? right) left]
          [(if key (less? (key (car right)) (key (car left))) (less? (car right) (car left)))
           (cons (car right) (merge left (cdr right)))]
          [else (cons (car left) (merge (cdr left) right))]))
  (let divide ([items items])
    (let ([half (quotient (length items) 2)])
      (if (= half 0) items (merge (divide (take items half)) (divide (drop items half)))))))

(define (%along/append-map f . lists) (apply append (apply map f lists)))
(define (%along/filter-map f . lists) (remq* '(#f) (apply map f lists)))

(define (%along/vector-map f . vectors)
  (list->vector (apply map f (map vector->list vectors))))

(define (%along/build-vector count f) (list->vector (build-list count f)))

(define (%along/hash-map table f)
  (map (lambda (entry) (f (car entry) (cdr entry))) (hash->list table)))

(define (%along/hash-for-each table f)
  (for-each (lambda (entry) (f (car entry) (cdr entry))) (hash->list table)))

(define (%along/set-map items f)
  (if (list? items) (map f items) (reverse (map f (for/list ([item items]) item)))))

(define (%along/set-for-each items f) (for ([item items]) (f item)))

(define %along/hash-ref
  (case-lambda
    [(table key) (%stored table key)]
    [(table key failure)
     (cond [(hash-has-key? table key) (%stored table key)]
           [(procedure? failure) (failure)]
           [else failure])]))

;; Racket's own `hash-ref`, whether or not one comes along.
(define-syntax-rule (%stored table key) (%as-written (hash-ref (%operand table) (%operand key))))

(define (%along/hash-ref! table key initial)
  (unless (hash-has-key? table key)
    (hash-set! table key (if (procedure? initial) (initial) initial)))
  (%stored table key))

(define (%along/hash-update! table key f . failure)
  (hash-set! table key (f (apply hash-ref table key failure))))

(define (%along/hash-update table key f . failure)
  (hash-set table key (f (apply hash-ref table key failure))))
