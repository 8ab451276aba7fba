;; Sequences as values, for the loops that cannot see what they run over. A loop
;; asks a sequence for its first position and for its steps, and then lets go of
;; it: the steps of a stream or a list must not hold its head.
;;
;; The steps of a list are '(), those of a count are that count, and those of a set are
;; #t. Any other steps are three procedures of a position: whether it has an element,
;; which is asked once; that element, with its values packed into one; and the next
;; position.

(struct %sequence (start steps))

;; `start` takes the sequence.
(define-syntax-rule (%make-sequence start has-element? element next)
  (%sequence start (vector has-element? element next)))

(define (%as-sequence names value)
  (cond [(pair? value) (if (list? value) value (%not-a-sequence names value))]
        [(null? value) 0]
        [(and (fixnum? value) (>= value 0)) value]
        [(%sequence? value) value]
        [(vector? value) (%indices (vector-length value) (lambda (i) (vector-ref value i)))]
        [(string? value) (%indices (string-length value) (lambda (i) (string-ref value i)))]
        [(hash? value) (in-hash value)]
        [(and (%used? %new-set) (%set? value)) (%in-set value)]
        [(and (%used? prop:sequence) (%type-with %sequence-property value))
         (%as-sequence names ((%property-of %sequence-property value) value))]
        [else (%not-a-sequence names value)]))

(define (%not-a-sequence names value)
  (%contract-fault "for: expected a sequence for ~a, got something else: ~v"
                   (if (and (pair? names) (null? (cdr names))) (car names) names)
                   value))

(define (%indices count element)
  (%make-sequence (lambda (self) 0) (lambda (i) (< i count)) element add1))

;; These two take what `%as-sequence` gave, so they read its slots unchecked.
(define (%first-position sequence)
  (cond [(pair? sequence) sequence]
        [(fixnum? sequence) 0]
        [else ((%slot sequence 1) sequence)]))

(define (%steps-of sequence)
  (cond [(pair? sequence) '()]
        [(fixnum? sequence) sequence]
        [else (%slot sequence 2)]))

;; The loops of a program that makes no set are smaller for not asking.
(define-syntax-rule (%set-steps? steps) (and (%used? %new-set) (eq? steps #t)))

(define (%has-element? steps position)
  (cond [(null? steps) (pair? position)]
        [(fixnum? steps) (< position steps)]
        [(%set-steps? steps) position]
        [else ((%slot steps 0) position)]))

(define (%element steps position)
  (cond [(null? steps) (car position)]
        [(fixnum? steps) position]
        [(%set-steps? steps) (%slot position 0)]
        [else (%unpack ((%slot steps 1) position))]))

(define (%next-position steps position)
  (cond [(null? steps) (cdr position)]
        [(fixnum? steps) (+ position 1)]
        [(%set-steps? steps) (%hash-next position)]
        [else ((%slot steps 2) position)]))

;; Binds `all` to a sequence as a loop takes it, and `steps` to its steps.
(define-syntax-rule (%with-sequence (all steps) sequence body ...)
  (let* ([all (%as-sequence '(element) sequence)] [steps (%steps-of all)]) body ...))

(define (sequence? value)
  (or (list? value) (exact-nonnegative-integer? value) (%sequence? value)
      (vector? value) (string? value) (hash? value) (%set? value)
      (and (%type-with %sequence-property value) #t)))

;;; Numbers

(define (%progression start step has-element? element)
  (%make-sequence (lambda (self) start) has-element? element (lambda (i) (+ i step))))

(define (%range start end step element)
  (%progression start step (lambda (i) (if (< step 0) (> i end) (< i end))) element))

(define in-range
  (case-lambda
    [(end) (in-range 0 end 1)]
    [(start end) (in-range start end 1)]
    [(start end step) (%range start end step (lambda (i) i))]))

(define (in-inclusive-range start end [step 1])
  (%progression start step (lambda (i) (if (< step 0) (>= i end) (<= i end))) (lambda (i) i)))

(define (%check-natural start)
  (if (exact-nonnegative-integer? start)
      start
      (raise-argument-error 'in-naturals "exact-nonnegative-integer?" start)))

(define (in-naturals [start 0])
  (%progression (%check-natural start) 1 (lambda (i) #t) (lambda (i) i)))

;;; Containers

(define (in-list items)
  (if (list? items) items (raise-argument-error 'in-list "list?" items)))

(define (in-value value) (list value))

(define (in-vector items [start 0] [end #f] [step 1])
  (%range start (or end (vector-length items)) step (lambda (i) (vector-ref items i))))

(define (in-string text [start 0] [end #f] [step 1])
  (%range start (or end (string-length text)) step (lambda (i) (string-ref text i))))

;; `element` takes a key and its value.
(define-syntax-rule (%hash-sequence who table element)
  (begin
    (%expect who hash? table)
    (%make-sequence (lambda (self) (%hash-start who table))
                    (lambda (at) at)
                    (lambda (at) (element (%slot at 0) (%slot at 1)))
                    (lambda (at) (%hash-next at)))))

(define (%both key value) (%pack (values key value)))
(define (%key key value) key)
(define (%value key value) value)

(define (in-hash table) (%hash-sequence 'in-hash table %both))
(define (in-hash-keys table) (%hash-sequence 'in-hash-keys table %key))
(define (in-hash-values table) (%hash-sequence 'in-hash-values table %value))
(define (in-hash-pairs table) (%hash-sequence 'in-hash-pairs table cons))

(define (%in-set set) (%sequence (lambda (self) (%hash-start 'in-set (%slot set 0))) #t))

;;; Sequences from sequences

(define (in-indexed items)
  (%with-sequence (all steps) items
    (%make-sequence (lambda (self) (cons (%first-position all) 0))
                    (lambda (at) (%has-element? steps (car at)))
                    (lambda (at) (%pack (values (%element steps (car at)) (cdr at))))
                    (lambda (at) (cons (%next-position steps (car at)) (+ (cdr at) 1))))))

(define in-cycle
  (case-lambda
    [(items) (%cycle items)]
    [sequences (%cycle (%apply in-sequences sequences))]))

;; A position is a list of one that has an element, or is empty.
(define (%cycle items)
  (%with-sequence (all steps) items
    (define (restart)
      (let ([first (%first-position all)]) (if (%has-element? steps first) (list first) '())))
    (%make-sequence (lambda (self) (restart))
                    pair?
                    (lambda (at) (%pack (%element steps (car at))))
                    (lambda (at)
                      (let ([next (%next-position steps (car at))])
                        (if (%has-element? steps next) (list next) (restart)))))))

;; `(start)` makes a producer for each loop. A position pairs it with a box for the
;; element, which is produced when it is asked for.
(define (%produced start stop?)
  (%make-sequence (lambda (self) (cons (start) (box #f)))
                  (lambda (at)
                    (let ([results (%pack ((car at)))])
                      (set-box! (cdr at) results)
                      (not (stop? results))))
                  (lambda (at) (unbox (cdr at)))
                  (lambda (at) (cons (car at) (box #f)))))

;; What a producer gives at its end. No program can name it.
(define-syntax-rule (%no-more) '#(no-more))
(define (%no-more? results) (eq? results (%no-more)))

(define (in-producer produce [stop (lambda results #f)] . arguments)
  (%produced (lambda () (lambda () (%apply produce arguments)))
             (if (procedure? stop)
                 (lambda (results) (call-with-values (lambda () (%unpack results)) stop))
                 (lambda (result) (eq? stop result)))))

(define (in-port [read-one read] [port (%input)]) (in-producer read-one eof-object? port))
(define (in-lines [port (%input)] [mode 'any]) (in-producer read-line eof-object? port mode))
(define (in-input-port-chars port) (in-port read-char port))

;; A position in a chain of sequences is #f at the end. Otherwise it holds the steps
;; of the present one, a position in that which has an element, and the later ones.
(define %chain-steps
  (vector (lambda (at) at)
          (lambda (at) (%pack (%element (%slot at 0) (%slot at 1))))
          (lambda (at)
            (let ([steps (%slot at 0)] [later (%slot at 2)])
              (%chain-position steps (%next-position steps (%slot at 1)) later)))))

(define (%chain-position steps position later)
  (cond [(and (null? later) (eq? steps %chain-steps)) position]
        [(%has-element? steps position) (vector steps position later)]
        [else (%enter-chain later)]))

(define (%enter-chain sequences)
  (and (pair? sequences)
       (let ([later (cdr sequences)])
         (%with-sequence (all steps) (car sequences)
           (%chain-position steps (%first-position all) later)))))

(define (in-sequences . sequences)
  (for-each (lambda (sequence) (%expect 'in-sequences sequence? sequence)) sequences)
  (%sequence (lambda (self) (%enter-chain sequences)) %chain-steps))

(define (in-parallel . sequences)
  (let* ([all (map (lambda (sequence) (%as-sequence '(element) sequence)) sequences)]
         [steps (map %steps-of all)])
    (%make-sequence (lambda (self) (map %first-position all))
                    (lambda (at) (andmap %has-element? steps at))
                    (lambda (at) (%pack (%list->values (map %element steps at))))
                    (lambda (at) (map %next-position steps at)))))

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
             (%no-more)))))
   %no-more?))

(define (sequence-generate sequence)
  (let ([rest (sequence->stream sequence)])
    (values (lambda () (not (stream-empty? rest)))
            (lambda ()
              (when (stream-empty? rest) (%fault 'exn:fail:contract "sequence has no more values"))
              (begin0 (stream-first rest) (set! rest (stream-rest rest)))))))

(%module racket/sequence)

(define (sequence->list sequence) (for/list ([element sequence]) element))

(define (sequence-length sequence)
  (cond [(exact-nonnegative-integer? sequence) sequence]
        [(vector? sequence) (vector-length sequence)]
        [(string? sequence) (string-length sequence)]
        [(hash? sequence) (hash-count sequence)]
        [else (for/sum ([element sequence]) 1)]))

(define (sequence-ref sequence index) (stream-ref (sequence->stream sequence) index))

;; These give a stream for a stream. For any other sequence they remember nothing,
;; and each loop goes through the original again.
(define (%plain-stream? value) (or (%stream? value) (list? value)))

(define (sequence-tail sequence count)
  (stream-tail (if (stream? sequence) sequence (in-sequences sequence)) count))

(define (sequence-append . sequences)
  (%apply (if (andmap %plain-stream? sequences) stream-append in-sequences) sequences))

(define (sequence-map procedure sequence)
  (if (%plain-stream? sequence)
      (stream-map procedure sequence)
      (%with-sequence (all steps) sequence
        (%make-sequence
         (lambda (self) (%first-position all))
         (lambda (at) (%has-element? steps at))
         (lambda (at) (%pack (call-with-values (lambda () (%element steps at)) procedure)))
         (lambda (at) (%next-position steps at))))))

;; A position pairs an element with its position in the original, or is #f.
(define (sequence-filter keep? sequence)
  (if (%plain-stream? sequence)
      (stream-filter keep? sequence)
      (%with-sequence (all steps) sequence
        (define (search at)
          (and (%has-element? steps at)
               (let ([results (%pack (%element steps at))])
                 (if (call-with-values (lambda () (%unpack results)) keep?)
                     (cons results at)
                     (search (%next-position steps at))))))
        (%make-sequence (lambda (self) (search (%first-position all)))
                        pair? car
                        (lambda (at) (search (%next-position steps (cdr at))))))))

(define (sequence-andmap test? sequence) (for/and ([element sequence]) (test? element)))
(define (sequence-ormap test? sequence) (for/or ([element sequence]) (test? element)))
(define (sequence-count test? sequence) (for/sum ([element sequence]) (if (test? element) 1 0)))
(define (sequence-for-each procedure sequence) (for ([element sequence]) (procedure element)))

(define (sequence-fold procedure start sequence)
  (for/fold ([result start]) ([element sequence]) (procedure result element)))

(define (in-slice size sequence)
  (%produced (lambda ()
               (let-values ([(more? next) (sequence-generate sequence)])
                 (lambda () (for/list ([index (in-range size)] #:break (not (more?))) (next)))))
             null?))
