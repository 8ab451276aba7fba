;; Sequences as values, for the loops that cannot see what they run over. Lists
;; and counts have quick paths. Any other sequence is a procedure from itself to
;; its first position, and three of a position; an element's values are packed
;; into one.

(struct %sequence (start has-element? element next))

(define (%as-sequence names value)
  (cond [(pair? value) (if (list? value) value (%not-a-sequence names value))]
        [(null? value) 0]
        [(and (fixnum? value) (>= value 0)) value]
        [(%sequence? value) value]
        [(vector? value) (%indices (vector-length value) (lambda (i) (vector-ref value i)))]
        [(string? value) (%indices (string-length value) (lambda (i) (string-ref value i)))]
        [(hash? value) (in-hash value)]
        [(%set? value) (%as-sequence names (hash-keys (%slot value 0)))]
        [(and (%used? prop:sequence) (%type-with %sequence-property value))
         (%as-sequence names ((%property-of %sequence-property value) value))]
        [else (%not-a-sequence names value)]))

(define (%not-a-sequence names value)
  (%contract-fault "for: expected a sequence for ~a, got something else: ~v"
                   (if (and (pair? names) (null? (cdr names))) (car names) names)
                   value))

(define (%indices count element)
  (%sequence (lambda (self) 0) (lambda (i) (< i count)) element add1))

;; These take what `%as-sequence` gave, so they read its slots unchecked.
(define (%first-position sequence)
  (cond [(pair? sequence) sequence]
        [(fixnum? sequence) 0]
        [else ((%slot sequence 1) sequence)]))

(define (%has-element? sequence position)
  (cond [(pair? sequence) (pair? position)]
        [(fixnum? sequence) (< position sequence)]
        [else ((%slot sequence 2) position)]))

(define (%element sequence position)
  (cond [(pair? sequence) (car position)]
        [(fixnum? sequence) position]
        [else (%unpack ((%slot sequence 3) position))]))

(define (%next-position sequence position)
  (cond [(pair? sequence) (cdr position)]
        [(fixnum? sequence) (+ position 1)]
        [else ((%slot sequence 4) position)]))

(define (sequence? value)
  (or (list? value) (exact-nonnegative-integer? value) (%sequence? value)
      (vector? value) (string? value) (hash? value) (%set? value)
      (and (%type-with %sequence-property value) #t)))

;;; Numbers

(define (%steps start step has-element? element)
  (%sequence (lambda (self) start) has-element? element (lambda (i) (+ i step))))

(define (%range start end step element)
  (%steps start step (lambda (i) (if (< step 0) (> i end) (< i end))) element))

(define in-range
  (case-lambda
    [(end) (in-range 0 end 1)]
    [(start end) (in-range start end 1)]
    [(start end step) (%range start end step (lambda (i) i))]))

(define (in-inclusive-range start end [step 1])
  (%steps start step (lambda (i) (if (< step 0) (>= i end) (<= i end))) (lambda (i) i)))

(define (%check-natural start)
  (if (exact-nonnegative-integer? start)
      start
      (raise-argument-error 'in-naturals "exact-nonnegative-integer?" start)))

(define (in-naturals [start 0])
  (%steps (%check-natural start) 1 (lambda (i) #t) (lambda (i) i)))

;;; Containers

(define (in-list items)
  (if (list? items) items (raise-argument-error 'in-list "list?" items)))

(define (in-value value) (list value))

(define (in-vector items [start 0] [end #f] [step 1])
  (%range start (or end (vector-length items)) step (lambda (i) (vector-ref items i))))

(define (in-string text [start 0] [end #f] [step 1])
  (%range start (or end (string-length text)) step (lambda (i) (string-ref text i))))

(define (in-hash table)
  (%sequence (lambda (self) (hash->list table)) pair?
             (lambda (entries) (%pack (values (caar entries) (cdar entries))))
             cdr))

(define (in-hash-keys table) (hash-keys table))
(define (in-hash-values table) (hash-values table))
(define (in-hash-pairs table) (hash->list table))

;;; Sequences from sequences

(define (in-indexed items)
  (let ([all (%as-sequence '(element) items)])
    (%sequence (lambda (self) (cons (%first-position all) 0))
               (lambda (at) (%has-element? all (car at)))
               (lambda (at) (%pack (values (%element all (car at)) (cdr at))))
               (lambda (at) (cons (%next-position all (car at)) (+ (cdr at) 1))))))

(define in-cycle
  (case-lambda
    [(items) (%cycle items)]
    [sequences (%cycle (%apply in-sequences sequences))]))

(define (%cycle items)
  (let ([all (%as-sequence '(element) items)])
    (%sequence (lambda (self) (%first-position all))
               (lambda (at) (%has-element? all at))
               (lambda (at) (%pack (%element all at)))
               (lambda (at)
                 (let ([next (%next-position all at)])
                   (if (%has-element? all next) next (%first-position all)))))))

;; `(start)` makes a producer for each loop. A position pairs it with a box for the
;; element, which is produced when it is asked for.
(define (%produced start stop?)
  (%sequence (lambda (self) (cons (start) (box #f)))
             (lambda (at)
               (let ([results (%pack ((car at)))])
                 (set-box! (cdr at) results)
                 (not (stop? results))))
             (lambda (at) (unbox (cdr at)))
             (lambda (at) (cons (car at) (box #f)))))

(define (in-producer produce [stop (lambda results #f)] . arguments)
  (%produced (lambda () (lambda () (%apply produce arguments)))
             (if (procedure? stop)
                 (lambda (results) (call-with-values (lambda () (%unpack results)) stop))
                 (lambda (result) (eq? stop result)))))

(define (in-port [read-one read] [port (%input)]) (in-producer read-one eof-object? port))
(define (in-lines [port (%input)] [mode 'any]) (in-producer read-line eof-object? port mode))
(define (in-input-port-chars port) (in-port read-char port))

(define (in-sequences . sequences)
  (%apply stream-append (map sequence->stream sequences)))

(define (in-parallel . sequences)
  (let ([all (map (lambda (sequence) (%as-sequence '(element) sequence)) sequences)])
    (%sequence (lambda (self) (map %first-position all))
               (lambda (at) (andmap %has-element? all at))
               (lambda (at) (%pack (%list->values (map %element all at))))
               (lambda (at) (map %next-position all at)))))

(define (make-do-sequence get-parts)
  (define (passes? test . arguments) (or (not test) (%apply test arguments)))
  (%produced
   (lambda ()
     (define-values (element next position at-position? at-element? after-element?) (get-parts))
     (define previous #f)
     (lambda ()
       (let ([goes-on? (or (not previous) (%apply passes? after-element? position previous))])
         (when (and goes-on? previous) (set! position (next position)))
         (set! previous (and goes-on? (passes? at-position? position)
                             (call-with-values (lambda () (element position)) list)))
         (if (and previous (%apply passes? at-element? previous))
             (%apply values previous)
             get-parts))))
   (lambda (results) (eq? results get-parts))))

(define (sequence-generate sequence)
  (let ([rest (sequence->stream sequence)])
    (values (lambda () (not (stream-empty? rest)))
            (lambda ()
              (when (stream-empty? rest) (%fault 'exn:fail:contract "sequence has no more values"))
              (begin0 (stream-first rest) (set! rest (stream-rest rest)))))))

(%module racket/sequence)

(define (sequence->list sequence) (for/list ([element sequence]) element))
(define (sequence-length sequence) (for/sum ([element sequence]) 1))
(define (sequence-ref sequence index) (stream-ref (sequence->stream sequence) index))
(define (sequence-tail sequence count) (stream-tail (sequence->stream sequence) count))
(define (sequence-map procedure sequence) (stream-map procedure (sequence->stream sequence)))
(define (sequence-filter keep? sequence) (stream-filter keep? (sequence->stream sequence)))
(define (sequence-andmap test? sequence) (for/and ([element sequence]) (test? element)))
(define (sequence-ormap test? sequence) (for/or ([element sequence]) (test? element)))
(define (sequence-count test? sequence) (for/sum ([element sequence]) (if (test? element) 1 0)))
(define (sequence-for-each procedure sequence) (for ([element sequence]) (procedure element)))
(define sequence-append in-sequences)

(define (sequence-fold procedure start sequence)
  (for/fold ([result start]) ([element sequence]) (procedure result element)))

(define (in-slice size sequence)
  (%produced (lambda ()
               (let-values ([(more? next) (sequence-generate sequence)])
                 (lambda () (for/list ([index (in-range size)] #:break (not (more?))) (next)))))
             null?))
