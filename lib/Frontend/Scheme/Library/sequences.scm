;; Sequences as values, for the loops that cannot see what they run over. Lists
;; and counts have quick paths. Any other sequence is its first position and
;; three procedures of a position; an element's values are packed into one.

(struct %sequence ([first #:mutable] has-element? element next))

(define (%as-sequence names value)
  (cond [(pair? value) (if (list? value) value (%not-a-sequence names value))]
        [(null? value) 0]
        [(and (fixnum? value) (>= value 0)) value]
        [(%sequence? value) value]
        [(vector? value) (in-vector value)]
        [(string? value) (in-string value)]
        [(hash? value) (in-hash value)]
        [else (%not-a-sequence names value)]))

(define (%not-a-sequence names value)
  (raise (exn:fail:contract
          (format "for: expected a sequence for ~a, got something else: ~v"
                  (if (and (pair? names) (null? (cdr names))) (car names) names)
                  value)
          #f)))

(define (%first-position sequence)
  (cond [(pair? sequence) sequence]
        [(fixnum? sequence) 0]
        [else (%sequence-first sequence)]))

(define (%has-element? sequence position)
  (cond [(pair? sequence) (pair? position)]
        [(fixnum? sequence) (< position sequence)]
        [else ((%sequence-has-element? sequence) position)]))

(define (%element sequence position)
  (cond [(pair? sequence) (car position)]
        [(fixnum? sequence) position]
        [else (%unpack ((%sequence-element sequence) position))]))

(define (%next-position sequence position)
  (cond [(pair? sequence) (cdr position)]
        [(fixnum? sequence) (+ position 1)]
        [else ((%sequence-next sequence) position)]))

(define (sequence? value)
  (or (list? value) (exact-nonnegative-integer? value) (%sequence? value)
      (vector? value) (string? value) (hash? value)))

(define (sequence->list sequence)
  (for/list ([element sequence]) element))

;;; Numbers

(define (%steps start step has-element? element)
  (%sequence start has-element? element (lambda (i) (+ i step))))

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
  (%sequence (hash->list table) pair?
             (lambda (entries) (%pack (values (caar entries) (cdar entries))))
             cdr))

(define (in-hash-keys table) (hash-keys table))
(define (in-hash-values table) (hash-values table))
(define (in-hash-pairs table) (hash->list table))

;;; Sequences from sequences

(define (in-indexed items)
  (let ([all (%as-sequence '(element) items)])
    (%sequence (cons (%first-position all) 0)
               (lambda (at) (%has-element? all (car at)))
               (lambda (at) (%pack (values (%element all (car at)) (cdr at))))
               (lambda (at) (cons (%next-position all (car at)) (+ (cdr at) 1))))))

(define (in-cycle items)
  (let ([all (%as-sequence '(element) items)])
    (%sequence (%first-position all)
               (lambda (at) (%has-element? all at))
               (lambda (at) (%pack (%element all at)))
               (lambda (at)
                 (let ([next (%next-position all at)])
                   (if (%has-element? all next) next (%first-position all)))))))

;; A position is a box for the element, which is produced when it is asked for.
(define (in-producer produce [stop (lambda (value) #f)] . arguments)
  (%sequence (box #f)
             (lambda (at)
               (let ([value (%apply produce arguments)])
                 (set-box! at value)
                 (not (if (procedure? stop) (stop value) (eq? stop value)))))
             unbox
             (lambda (at) (box #f))))

(define (in-lines . port) (in-producer (lambda () (%apply read-line port)) eof-object?))
